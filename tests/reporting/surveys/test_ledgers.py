from reporting.surveys.models import CountedGroup, DaysFished, LicenceCount


def enter(client, key, season, **values):
    return client.post(f"/f/lake/records/{key}/", {"season": season.pk, **values})


def test_a_seasons_licence_count_is_entered_once_for_each_seller(as_staff, season):
    counts = {"day_licences": "1,200", "season_licences": 36}
    enter(as_staff, "licence-counts", season, **counts)
    assert "already has this count" in enter(as_staff, "licence-counts", season, **counts).text
    enter(as_staff, "licence-counts", season, seller="Tackle shop", **counts)
    assert list(LicenceCount.objects.values_list("day_licences", flat=True)) == [1200, 1200]


def test_a_holder_cannot_fish_more_days_than_the_season_has(as_staff, season):
    assert "only 30 days" in enter(as_staff, "days-fished", season, days=31).text
    for days in (0, 30, 30):
        enter(as_staff, "days-fished", season, days=days)
    assert DaysFished.objects.count() == 3


def test_a_counted_group_is_entered_with_its_angler_days(as_staff, season):
    enter(as_staff, "counted-groups", season, name="Club", angler_days=311)
    assert CountedGroup.objects.get().angler_days == 311
