import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import accounts.models.instants


class Migration(migrations.Migration):
    dependencies = [
        ("campaigns", "0003_estimated_and_matched_failures"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ReplayCheckpoint",
            fields=[
                (
                    "campaign",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="campaigns.campaign",
                    ),
                ),
                ("length", models.PositiveIntegerField()),
                ("signed", models.TextField()),
            ],
        ),
        migrations.AddField(
            model_name="announcement",
            name="reminded_at",
            field=accounts.models.instants.InstantField(null=True),
        ),
        migrations.AddField(
            model_name="announcement",
            name="reversals_through",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="campaign",
            name="agreed_through",
            field=accounts.models.instants.InstantField(
                blank=True, null=True, verbose_name="agreed through"
            ),
        ),
        migrations.CreateModel(
            name="SignOff",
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
                ("through", accounts.models.instants.InstantField(verbose_name="through")),
                (
                    "dispute",
                    models.TextField(blank=True, max_length=10000, verbose_name="what is wrong"),
                ),
                ("total_time", models.FloatField(verbose_name="test time")),
                ("failures", models.PositiveIntegerField(verbose_name="relevant failures")),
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
            ],
            options={
                "verbose_name": "sign-off",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="ReversalAcceptance",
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
                ("sequence", models.PositiveIntegerField(verbose_name="audit entry")),
                ("reason", models.TextField(blank=True, max_length=10000, verbose_name="remarks")),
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
            ],
            options={
                "verbose_name": "acceptance of a reversal",
                "constraints": [
                    models.UniqueConstraint(
                        fields=("campaign", "sequence"), name="one_acceptance_each"
                    )
                ],
            },
        ),
    ]
