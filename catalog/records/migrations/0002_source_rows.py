import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("records", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Conflict",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("field", models.CharField(max_length=100)),
                ("received", models.DateTimeField(verbose_name="received")),
                ("run", models.CharField(max_length=32)),
                ("file", models.TextField(verbose_name="file")),
                ("row", models.BigIntegerField(null=True, verbose_name="row")),
                ("offered", models.TextField(default="", editable=False)),
                ("earlier", models.TextField(default="", editable=False)),
                (
                    "record",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="conflicts",
                        to="records.record",
                        verbose_name="record",
                    ),
                ),
            ],
            options={
                "verbose_name": "import conflict",
                "verbose_name_plural": "import conflicts",
                "constraints": [
                    models.UniqueConstraint(fields=("record", "field"), name="one_conflict")
                ],
            },
        ),
        migrations.CreateModel(
            name="SourceRow",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("source", models.CharField(max_length=200)),
                ("run", models.CharField(db_index=True, max_length=32)),
                ("key", models.CharField(max_length=200)),
                ("sequence", models.BigIntegerField()),
                ("content", models.TextField()),
                ("gone", models.BooleanField(default=False)),
                ("inherited", models.BooleanField(default=False)),
                ("mended", models.CharField(default="", max_length=32)),
                ("excused", models.TextField(default="", editable=False)),
                (
                    "record",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="source_rows",
                        to="records.record",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["key"], name="source_row_by_key"),
                    models.Index(
                        condition=models.Q(("mended__gt", "")),
                        fields=["mended"],
                        name="source_row_mended",
                    ),
                ],
            },
        ),
    ]
