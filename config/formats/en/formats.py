DATE_FORMAT = "j M Y"
DATETIME_FORMAT = "j M Y, H:i"
MONTH_DAY_FORMAT = "j M"
TIME_FORMAT = "H:i"
# Year first, so that day and month cannot be swapped.
DATE_INPUT_FORMATS = ["%Y-%m-%d", "%Y/%m/%d"]
FIRST_DAY_OF_WEEK = 1
