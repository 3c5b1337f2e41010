import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import accounts.models.instants
import accounts.models.invitations


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Campaign",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("audit_length", models.PositiveIntegerField(default=0)),
                (
                    "audit_head",
                    models.CharField(
                        default="0000000000000000000000000000000000000000000000000000000000000000",
                        max_length=64,
                    ),
                ),
                ("version", models.PositiveIntegerField(default=0, editable=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("equipment", models.CharField(max_length=200, verbose_name="equipment type")),
                (
                    "description",
                    models.TextField(blank=True, max_length=10000, verbose_name="description"),
                ),
                (
                    "time_zone",
                    models.CharField(default="UTC", max_length=64, verbose_name="time zone"),
                ),
                ("unit", models.CharField(default="h", max_length=30, verbose_name="unit")),
                ("repairable", models.BooleanField(default=True, verbose_name="repairable")),
                (
                    "validity_test",
                    models.CharField(
                        choices=[
                            ("preferred", "The preferred test, at any number of failures"),
                            ("intervals", "The test by intervals, once there are 30 failures"),
                        ],
                        default="preferred",
                        max_length=20,
                        verbose_name="test of a constant failure rate",
                    ),
                ),
                ("confidence", models.FloatField(default=0.8, verbose_name="confidence level")),
                (
                    "further_classes",
                    models.JSONField(
                        blank=True, default=dict, verbose_name="further non-relevant classes"
                    ),
                ),
                (
                    "consequences",
                    models.JSONField(blank=True, default=list, verbose_name="consequences"),
                ),
                ("is_made_up", models.BooleanField(default=False)),
                (
                    "status",
                    models.CharField(
                        choices=[("draft", "Draft"), ("running", "Running"), ("closed", "Closed")],
                        default="draft",
                        max_length=20,
                    ),
                ),
                ("started_at", accounts.models.instants.InstantField(blank=True, null=True)),
                (
                    "counts_from",
                    accounts.models.instants.InstantField(
                        blank=True, null=True, verbose_name="test begins"
                    ),
                ),
                (
                    "logs_complete_through",
                    accounts.models.instants.InstantField(
                        blank=True, null=True, verbose_name="logs complete through"
                    ),
                ),
                (
                    "administration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.organisation",
                    ),
                ),
                (
                    "supplier",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.organisation",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Announcement",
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
                ("verdicts", models.JSONField(default=dict)),
            ],
        ),
        migrations.CreateModel(
            name="CorrectiveAction",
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
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("proposed", "Awaiting approval"),
                            ("approved", "Approved"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                            ("revoked", "Revoked"),
                        ],
                        default="proposed",
                        max_length=20,
                    ),
                ),
                ("decided_at", accounts.models.instants.InstantField(blank=True, null=True)),
                ("decision_reason", models.TextField(blank=True, max_length=10000)),
                ("failure_type", models.CharField(max_length=200, verbose_name="failure type")),
                (
                    "description",
                    models.TextField(max_length=10000, verbose_name="what was changed"),
                ),
                (
                    "applied_at",
                    accounts.models.instants.InstantField(verbose_name="applied to every item by"),
                ),
                ("proof", models.TextField(max_length=10000, verbose_name="proof that it works")),
                (
                    "campaign",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="campaigns.campaign",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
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
                    "supplier_agreed_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "corrective action",
            },
        ),
        migrations.CreateModel(
            name="Import",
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
                ("name", models.CharField(max_length=200, verbose_name="files")),
                ("choices", models.JSONField(verbose_name="how the files were read")),
                ("signatures", models.JSONField(verbose_name="kinds of table")),
                ("counts", models.JSONField(verbose_name="records")),
                ("warnings", models.JSONField(blank=True, default=list, verbose_name="warnings")),
                (
                    "closed_periods",
                    models.JSONField(blank=True, default=list, verbose_name="periods closed"),
                ),
                ("withdrawn", models.BooleanField(default=False, verbose_name="withdrawn")),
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
                "verbose_name": "import",
            },
        ),
        migrations.CreateModel(
            name="ImportFile",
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
                ("name", models.CharField(max_length=200, verbose_name="file name")),
                ("size", models.PositiveIntegerField()),
                ("sha256", models.CharField(max_length=64)),
                ("packed", models.BinaryField()),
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
                    "source_of",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="files",
                        to="campaigns.import",
                    ),
                ),
            ],
            options={
                "verbose_name": "imported file",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="ImportWithdrawal",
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
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("proposed", "Awaiting approval"),
                            ("approved", "Approved"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                            ("revoked", "Revoked"),
                        ],
                        default="proposed",
                        max_length=20,
                    ),
                ),
                ("decided_at", accounts.models.instants.InstantField(blank=True, null=True)),
                ("decision_reason", models.TextField(blank=True, max_length=10000)),
                ("description", models.TextField(max_length=10000, verbose_name="reason")),
                (
                    "campaign",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="campaigns.campaign",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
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
                    "target",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="withdrawals",
                        to="campaigns.import",
                    ),
                ),
            ],
            options={
                "verbose_name": "withdrawal of an import",
            },
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("email", models.EmailField(max_length=254, verbose_name="email address")),
                ("link_digest", models.CharField(editable=False, max_length=64, unique=True)),
                ("mailed", models.BooleanField(default=False)),
                (
                    "expires_at",
                    accounts.models.instants.InstantField(
                        default=accounts.models.invitations.invitation_expiry
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("accepted", "Accepted"),
                            ("revoked", "Revoked"),
                        ],
                        default="open",
                        max_length=20,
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
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("administration", "Administration"),
                            ("supplier", "Supplier"),
                            ("auditor", "Auditor"),
                        ],
                        max_length=20,
                        verbose_name="role",
                    ),
                ),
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
                    "organisation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.organisation",
                    ),
                ),
            ],
            options={
                "verbose_name": "invitation",
            },
        ),
        migrations.CreateModel(
            name="Item",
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
                ("voided", models.BooleanField(default=False)),
                ("name", models.CharField(max_length=200, verbose_name="serial number")),
                (
                    "quantity",
                    models.PositiveIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="units",
                    ),
                ),
                (
                    "description",
                    models.TextField(blank=True, max_length=10000, verbose_name="description"),
                ),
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
        ),
        migrations.CreateModel(
            name="Failure",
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
                ("voided", models.BooleanField(default=False)),
                (
                    "reference",
                    models.CharField(blank=True, max_length=200, verbose_name="reference"),
                ),
                ("at", accounts.models.instants.InstantField(verbose_name="failed at")),
                (
                    "description",
                    models.TextField(blank=True, max_length=10000, verbose_name="what happened"),
                ),
                (
                    "failure_type",
                    models.CharField(blank=True, max_length=200, verbose_name="failure type"),
                ),
                (
                    "consequences",
                    models.JSONField(blank=True, default=list, verbose_name="consequences"),
                ),
                (
                    "campaign",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="campaigns.campaign",
                    ),
                ),
                (
                    "logged_by",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "item",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="campaigns.item",
                    ),
                ),
            ],
            options={
                "verbose_name": "failure",
            },
        ),
        migrations.CreateModel(
            name="Membership",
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
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("administration", "Administration"),
                            ("supplier", "Supplier"),
                            ("auditor", "Auditor"),
                        ],
                        max_length=20,
                    ),
                ),
                ("active", models.BooleanField(default=True)),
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
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="MeterReading",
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
                ("voided", models.BooleanField(default=False)),
                (
                    "reference",
                    models.CharField(blank=True, max_length=200, verbose_name="reference"),
                ),
                ("at", accounts.models.instants.InstantField(verbose_name="read at")),
                (
                    "value",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000000000.0),
                        ],
                        verbose_name="reading",
                    ),
                ),
                (
                    "quantity",
                    models.PositiveIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="units running",
                    ),
                ),
                (
                    "reset",
                    models.BooleanField(
                        default=False, verbose_name="a new meter starts at this reading"
                    ),
                ),
                (
                    "campaign",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="campaigns.campaign",
                    ),
                ),
                (
                    "item",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="campaigns.item",
                    ),
                ),
                (
                    "logged_by",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "meter reading",
            },
        ),
        migrations.CreateModel(
            name="OperatingPeriod",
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
                ("voided", models.BooleanField(default=False)),
                (
                    "reference",
                    models.CharField(blank=True, max_length=200, verbose_name="reference"),
                ),
                ("start", accounts.models.instants.InstantField(verbose_name="start")),
                (
                    "end",
                    accounts.models.instants.InstantField(
                        blank=True, null=True, verbose_name="end"
                    ),
                ),
                (
                    "amount",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000000000.0),
                        ],
                        verbose_name="amount",
                    ),
                ),
                (
                    "quantity",
                    models.PositiveIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="units running",
                    ),
                ),
                ("relevant", models.BooleanField(default=True, verbose_name="counts as test time")),
                (
                    "campaign",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="campaigns.campaign",
                    ),
                ),
                (
                    "item",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="campaigns.item",
                    ),
                ),
                (
                    "logged_by",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "operating period",
            },
        ),
        migrations.CreateModel(
            name="PartsList",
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
                ("rows", models.JSONField(verbose_name="components")),
                (
                    "administration_agreed_at",
                    accounts.models.instants.InstantField(blank=True, null=True),
                ),
                (
                    "supplier_agreed_at",
                    accounts.models.instants.InstantField(blank=True, null=True),
                ),
                (
                    "administration_agreed_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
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
                    "supplier_agreed_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "parts list",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Requirement",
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
                ("title", models.CharField(max_length=200, verbose_name="title")),
                (
                    "characteristic",
                    models.CharField(
                        choices=[
                            ("global_failure_rate", "Global failure rate (MTBF)"),
                            ("functional_failure_rate", "Functional failure rate"),
                            ("complete_unavailability", "Complete unavailability"),
                            ("partial_unavailability", "Partial unavailability"),
                            ("detection_probability", "Detection probability"),
                            ("localisation_efficiency", "Localisation efficiency"),
                            ("mean_duration", "Mean duration"),
                        ],
                        max_length=40,
                        verbose_name="characteristic",
                    ),
                ),
                (
                    "method",
                    models.CharField(
                        choices=[
                            ("field_data", "Field data"),
                            ("simulation", "Failure simulation"),
                            ("prediction", "Prediction"),
                        ],
                        max_length=20,
                        verbose_name="method",
                    ),
                ),
                ("plan", models.JSONField(verbose_name="plan")),
                (
                    "consequences",
                    models.JSONField(blank=True, default=list, verbose_name="consequences"),
                ),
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
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Prediction",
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
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("proposed", "Awaiting approval"),
                            ("approved", "Approved"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                            ("revoked", "Revoked"),
                        ],
                        default="proposed",
                        max_length=20,
                    ),
                ),
                ("decided_at", accounts.models.instants.InstantField(blank=True, null=True)),
                ("decision_reason", models.TextField(blank=True, max_length=10000)),
                ("value", models.FloatField(verbose_name="predicted value")),
                (
                    "statements",
                    models.JSONField(blank=True, default=dict, verbose_name="statements"),
                ),
                (
                    "relies_on",
                    models.JSONField(
                        blank=True, default=list, verbose_name="assumed mean durations"
                    ),
                ),
                (
                    "campaign",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="campaigns.campaign",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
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
                    "requirement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="campaigns.requirement",
                    ),
                ),
            ],
            options={
                "verbose_name": "prediction",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="ScheduleDraw",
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
                ("count", models.PositiveIntegerField(verbose_name="failures to simulate")),
                ("seed", models.CharField(max_length=64, verbose_name="seed")),
                ("method_version", models.PositiveSmallIntegerField(default=1)),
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
                    "parts_list",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="campaigns.partslist",
                    ),
                ),
            ],
            options={
                "verbose_name": "draw",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Trial",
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
                ("voided", models.BooleanField(default=False)),
                ("number", models.PositiveIntegerField(verbose_name="trial")),
                ("detected", models.BooleanField(verbose_name="detected")),
                (
                    "units",
                    models.PositiveIntegerField(
                        blank=True, null=True, verbose_name="units traced to"
                    ),
                ),
                (
                    "detection_minutes",
                    models.FloatField(blank=True, null=True, verbose_name="time to detect"),
                ),
                (
                    "localisation_minutes",
                    models.FloatField(blank=True, null=True, verbose_name="time to localise"),
                ),
                (
                    "repair_minutes",
                    models.FloatField(blank=True, null=True, verbose_name="time to repair"),
                ),
                (
                    "restoration_minutes",
                    models.FloatField(
                        blank=True, null=True, verbose_name="time to restore service"
                    ),
                ),
                ("remarks", models.TextField(blank=True, max_length=10000, verbose_name="remarks")),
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
                "verbose_name": "trial",
                "ordering": ["number", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                (
                    "created_at",
                    accounts.models.instants.InstantField(default=django.utils.timezone.now),
                ),
                ("is_long", models.BooleanField()),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            ("checking", "Being checked"),
                            ("blocked", "Needs your attention"),
                            ("ready", "Ready to import"),
                            ("importing", "Being imported"),
                            ("done", "Done"),
                        ],
                        default="checking",
                        max_length=20,
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=0)),
                ("task_id", models.CharField(blank=True, max_length=64)),
                ("choices", models.JSONField(null=True)),
                ("preview", models.JSONField(default=dict)),
                (
                    "campaign",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="campaigns.campaign",
                    ),
                ),
                (
                    "remembered_from",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="campaigns.import",
                    ),
                ),
                (
                    "result",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="campaigns.import",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="UploadFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("packed", models.BinaryField()),
                (
                    "upload",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="files",
                        to="campaigns.upload",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Attachment",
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
                ("record_kind", models.CharField(max_length=40)),
                ("record_id", models.BigIntegerField()),
                ("name", models.CharField(max_length=200, verbose_name="file name")),
                ("size", models.PositiveIntegerField()),
                ("sha256", models.CharField(max_length=64)),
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
            ],
            options={
                "verbose_name": "attachment",
                "ordering": ["pk"],
                "indexes": [
                    models.Index(fields=["record_kind", "record_id"], name="attachment_of")
                ],
            },
        ),
        migrations.CreateModel(
            name="AuditEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("format", models.PositiveSmallIntegerField(default=1)),
                ("sequence", models.PositiveIntegerField()),
                ("at", accounts.models.instants.InstantField(default=django.utils.timezone.now)),
                ("actor_name", models.TextField()),
                ("role", models.CharField(blank=True, max_length=20)),
                ("action", models.CharField(max_length=100)),
                ("subject", models.TextField(blank=True)),
                ("reason", models.TextField(blank=True)),
                ("changes", models.TextField(default="[]")),
                ("previous_hash", models.CharField(max_length=64)),
                ("hash", models.CharField(max_length=64)),
                (
                    "actor",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "campaign",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="campaigns.campaign",
                    ),
                ),
            ],
            options={
                "ordering": ["sequence"],
                "constraints": [
                    models.UniqueConstraint(fields=("campaign", "sequence"), name="one_chain_each")
                ],
            },
        ),
        migrations.CreateModel(
            name="Correction",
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
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("proposed", "Awaiting approval"),
                            ("approved", "Approved"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                            ("revoked", "Revoked"),
                        ],
                        default="proposed",
                        max_length=20,
                    ),
                ),
                ("decided_at", accounts.models.instants.InstantField(blank=True, null=True)),
                ("decision_reason", models.TextField(blank=True, max_length=10000)),
                ("record_kind", models.CharField(max_length=40)),
                ("record_id", models.BigIntegerField()),
                ("subject", models.TextField()),
                ("old", models.JSONField()),
                ("new", models.JSONField()),
                ("reason", models.TextField(max_length=10000, verbose_name="reason")),
                (
                    "campaign",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="campaigns.campaign",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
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
                "verbose_name": "correction",
                "indexes": [
                    models.Index(fields=["record_kind", "record_id"], name="correction_of")
                ],
            },
        ),
        migrations.CreateModel(
            name="Classification",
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
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("proposed", "Awaiting approval"),
                            ("approved", "Approved"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                            ("revoked", "Revoked"),
                        ],
                        default="proposed",
                        max_length=20,
                    ),
                ),
                ("decided_at", accounts.models.instants.InstantField(blank=True, null=True)),
                ("decision_reason", models.TextField(blank=True, max_length=10000)),
                ("failure_class", models.CharField(max_length=100, verbose_name="class")),
                ("evidence", models.TextField(max_length=10000, verbose_name="evidence")),
                (
                    "outside_primary",
                    models.TextField(blank=True, max_length=10000, verbose_name="primary failure"),
                ),
                (
                    "outside_primary_at",
                    accounts.models.instants.InstantField(
                        blank=True, null=True, verbose_name="primary failed at"
                    ),
                ),
                ("delay_approved", models.BooleanField(default=False)),
                (
                    "stress",
                    models.TextField(
                        blank=True, max_length=10000, verbose_name="stress beyond the limits"
                    ),
                ),
                (
                    "campaign",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="campaigns.campaign",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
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
                    "corrective_action",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="classifications",
                        to="campaigns.correctiveaction",
                    ),
                ),
                (
                    "failure",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="classifications",
                        to="campaigns.failure",
                    ),
                ),
                (
                    "primary",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="secondaries",
                        to="campaigns.failure",
                    ),
                ),
            ],
            options={
                "verbose_name": "exclusion",
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("state__in", ("proposed", "approved"))),
                        fields=("failure",),
                        name="one_class_each",
                    )
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="item",
            constraint=models.UniqueConstraint(
                condition=models.Q(("voided", False)),
                fields=("campaign", "name"),
                name="one_item_name",
            ),
        ),
        migrations.AddIndex(
            model_name="failure",
            index=models.Index(
                condition=models.Q(("reference__gt", "")),
                fields=["campaign", "reference"],
                name="failure_reference",
            ),
        ),
        migrations.AddIndex(
            model_name="failure",
            index=models.Index(fields=["item", "at"], name="failure_of_item"),
        ),
        migrations.AddIndex(
            model_name="failure",
            index=models.Index(fields=["campaign", "at"], name="failure_in_time"),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(
                condition=models.Q(("active", True)),
                fields=("campaign", "user"),
                name="one_role_each",
            ),
        ),
        migrations.AddIndex(
            model_name="meterreading",
            index=models.Index(
                condition=models.Q(("reference__gt", "")),
                fields=["campaign", "reference"],
                name="meterreading_reference",
            ),
        ),
        migrations.AddIndex(
            model_name="meterreading",
            index=models.Index(fields=["item", "at"], name="reading_of_item"),
        ),
        migrations.AddIndex(
            model_name="operatingperiod",
            index=models.Index(
                condition=models.Q(("reference__gt", "")),
                fields=["campaign", "reference"],
                name="operatingperiod_reference",
            ),
        ),
        migrations.AddIndex(
            model_name="operatingperiod",
            index=models.Index(fields=["item", "start"], name="period_of_item"),
        ),
        migrations.AddIndex(
            model_name="operatingperiod",
            index=models.Index(
                condition=models.Q(("end", None), ("voided", False)),
                fields=["campaign", "item"],
                name="period_open",
            ),
        ),
        migrations.AddConstraint(
            model_name="trial",
            constraint=models.UniqueConstraint(
                condition=models.Q(("voided", False)),
                fields=("campaign", "number"),
                name="one_trial",
            ),
        ),
    ]
