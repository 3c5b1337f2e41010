from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("campaigns", "0011_kinds_of_requirement"),
    ]

    operations = [
        migrations.AddField(
            model_name="campaign",
            name="acceleration",
            field=models.JSONField(blank=True, default=dict, verbose_name="acceleration factor"),
        ),
    ]
