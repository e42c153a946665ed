from typing import Any

from django.db import migrations, models


def name_the_formats(apps: Any, schema_editor: object) -> None:
    Round, Entry = apps.get_model("contests", "Round"), apps.get_model("contests", "Entry")
    for round_ in list(Round.objects.filter(is_hunt=True)):
        round_.format = "hunt"
        round_.options = {"leak_count": round_.leak_count, "has_biased_meter": round_.has_biased_meter}
        round_.save(update_fields=["format", "options"])
    entries = list(Entry.objects.filter(round__is_hunt=True))
    for entry in entries:
        entry.details, entry.sensors = {"dug": entry.sensors, "tests": entry.used}, []
    Entry.objects.bulk_update(entries, ["details", "sensors"], batch_size=200)


def flag_the_hunts(apps: Any, schema_editor: object) -> None:
    Round, Entry = apps.get_model("contests", "Round"), apps.get_model("contests", "Entry")
    for round_ in list(Round.objects.filter(format="hunt")):
        Round.objects.filter(pk=round_.pk).update(is_hunt=True, **round_.options)
    for entry in list(Entry.objects.filter(round__format="hunt")):
        Entry.objects.filter(pk=entry.pk).update(sensors=entry.details["dug"])


class Migration(migrations.Migration):
    dependencies = [("contests", "0001_initial")]

    operations = [
        migrations.AddField(
            "round",
            "format",
            models.CharField(
                default="placement", help_text="The name of a module in game.contests.formats.", max_length=30
            ),
            preserve_default=False,
        ),
        migrations.AddField(
            "round",
            "options",
            models.JSONField(default=dict, help_text="The settings that only its format has."),
        ),
        migrations.AddField(
            "entry",
            "details",
            models.JSONField(default=dict, help_text="What only the round's format records."),
        ),
        migrations.AlterField(
            "entry",
            "score",
            models.FloatField(help_text="From 0 to 100, with the penalty taken off.", null=True),
        ),
        migrations.AlterField(
            "entry",
            "sensors",
            models.JSONField(default=list, help_text="The sites of the run's best placement."),
        ),
        migrations.AlterField(
            "entry",
            "used",
            models.PositiveIntegerField(default=0, help_text="Breaks ties in the total: the lower wins."),
        ),
        migrations.RunPython(name_the_formats, flag_the_hunts),
    ]
