from django.db import migrations, models

import accounts.models.instants


class Migration(migrations.Migration):
    dependencies = [
        ("campaigns", "0002_append_only"),
    ]

    operations = [
        migrations.AddField(
            model_name="failure",
            name="span_end",
            field=accounts.models.instants.InstantField(
                blank=True, null=True, verbose_name="estimated, not after"
            ),
        ),
        migrations.AddField(
            model_name="failure",
            name="span_start",
            field=accounts.models.instants.InstantField(
                blank=True, null=True, verbose_name="estimated, not before"
            ),
        ),
        migrations.AddField(
            model_name="import",
            name="matched_failures",
            field=models.JSONField(
                blank=True, default=list, verbose_name="rows matched to failures"
            ),
        ),
    ]
