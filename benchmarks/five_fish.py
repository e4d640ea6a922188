"""Times a report of five fish on a slow phone: `python -m benchmarks.five_fish`.

No person is timed. A script taps at a fixed pace, in Chromium with its processor and network slowed.
"""

import sys
import time

from tests.support.browser import PHONE
from tests.support.visiting import FIVE_FISH, demo_visits, taps_for

SECONDS_A_TAP, MS_A_DIGIT = 1.0, 400
MOST_SECONDS, MOST_TAPS = 30, 20
SLOW_LINK = {"offline": False, "latency": 300, "downloadThroughput": 50_000, "uploadThroughput": 50_000}


def main() -> int:
    with demo_visits() as visit:
        page = visit("angler", PHONE)
        phone = page.context.new_cdp_session(page)
        phone.send("Emulation.setCPUThrottlingRate", {"rate": 4})
        phone.send("Network.enable")
        phone.send("Network.emulateNetworkConditions", SLOW_LINK)
        start = time.perf_counter()
        page.goto("/f/shikaribetsu/report/")
        number = page.get_by_label("Tag number")
        taps = [*taps_for(page, FIVE_FISH), number, page.locator("[data-hours][value='4']")]
        taps.append(page.get_by_role("button", name="Send"))
        for control in taps:
            time.sleep(SECONDS_A_TAP)
            control.tap()
            if control is number:
                page.keyboard.type("0042", delay=MS_A_DIGIT)
        page.locator("#outbox li[data-status=sent]").wait_for()
        seconds = time.perf_counter() - start
    print(f"Five fish, one tagged: {len(taps)} taps and 4 digits, {seconds:.1f} s from opening to sent.")
    return int(seconds >= MOST_SECONDS or len(taps) >= MOST_TAPS)


if __name__ == "__main__":
    sys.exit(main())
