from django.db import migrations


# PostgreSQL cannot alter a table in the transaction that has just changed its rows, so this stands alone.
class Migration(migrations.Migration):
    dependencies = [("contests", "0002_round_formats")]

    operations = [
        migrations.RemoveField("round", name) for name in ("is_hunt", "leak_count", "has_biased_meter")
    ]
