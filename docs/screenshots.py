"""Retakes the README's pictures from a new demo: `python -m docs.screenshots`."""

from pathlib import Path

from tests.support.browser import PHONE
from tests.support.visiting import FIVE_FISH, demo_visits, taps_for

IMAGES = Path(__file__).parent / "images"
SCREEN = {"viewport": {"width": 1360, "height": 1040}}


def main() -> None:
    with demo_visits() as visit:
        phone = visit("angler", PHONE | {"viewport": {"width": 380, "height": 800}}, device_scale_factor=2)
        phone.goto("/f/shikaribetsu/report/")
        for control in taps_for(phone, FIVE_FISH[:2]):
            control.tap()
        phone.evaluate("scrollTo(0, 0)")
        phone.wait_for_timeout(500)  # the last tap's highlight fades
        phone.screenshot(path=IMAGES / "sheet.png")

        desk = visit("manager", SCREEN, device_scale_factor=1.25)
        desk.goto("/f/shikaribetsu/tag-estimate/")
        desk.locator(".chart.drawn").first.wait_for()
        desk.screenshot(path=IMAGES / "dashboard.png")


if __name__ == "__main__":
    main()
