// A manager usually sets up from beside the water, so offer this browser's time zone.
const select = document.querySelector("[name=time_zone]");
const here = Intl.DateTimeFormat().resolvedOptions().timeZone;
const isFresh = !document.querySelector("[aria-invalid=true]");
if (isFresh && [...select.options].some((option) => option.value === here)) select.value = here;
