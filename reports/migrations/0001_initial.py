import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import accounts.models.instants


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("campaigns", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Report",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=0, editable=False)),
                ("created_in", models.PositiveIntegerField(default=0, editable=False)),
                (
                    "logged_as",
                    models.CharField(
                        choices=[
                            ("administration", "Administration"),
                            ("supplier", "Supplier"),
                            ("auditor", "Auditor"),
                        ],
                        editable=False,
                        max_length=20,
                    ),
                ),
                ("logged_at", accounts.models.instants.InstantField(editable=False)),
                ("number", models.CharField(max_length=40, unique=True, verbose_name="number")),
                (
                    "stage",
                    models.CharField(
                        choices=[("interim", "Interim"), ("final", "Final")],
                        max_length=10,
                        verbose_name="stage",
                    ),
                ),
                (
                    "language",
                    models.CharField(
                        choices=[("en", "English"), ("fr", "French")],
                        max_length=10,
                        verbose_name="language",
                    ),
                ),
                ("conclusion", models.CharField(max_length=10, verbose_name="conclusion")),
                ("reason", models.TextField(blank=True, max_length=10000, verbose_name="reason")),
                ("trail_length", models.PositiveIntegerField()),
                ("trail_head", models.CharField(max_length=64)),
                ("certificate_fingerprint", models.CharField(max_length=64)),
                ("size", models.PositiveIntegerField()),
                ("sha256", models.CharField(db_index=True, max_length=64)),
                ("content", models.BinaryField()),
                (
                    "campaign",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="campaigns.campaign",
                    ),
                ),
                (
                    "logged_by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "replaces",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replaced_by",
                        to="reports.report",
                    ),
                ),
            ],
            options={
                "verbose_name": "report",
                "ordering": ["-pk"],
            },
        ),
    ]
