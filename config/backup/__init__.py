"""A backup is one zip file that restores onto either database, in this release or a later one.

manifest.json        the format, the migrations applied, and each table's columns and row count
tables/MODEL.jsonl   one JSON list a row; photos and uploads are rows too
secret-key           so that signed links and sign-ins go on working
"""

FORMAT = 1


class BackupError(Exception):
    pass
