import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("imports", "0001_initial"),
        ("records", "0002_source_rows"),
    ]

    operations = [
        migrations.AddField(
            model_name="upload",
            name="dates",
            field=models.CharField(default="", max_length=3),
        ),
        migrations.AddField(
            model_name="upload",
            name="forecast",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="upload",
            name="overwrite",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="upload",
            name="restore",
            field=models.BooleanField(default=False),
        ),
        migrations.CreateModel(
            name="Default",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=20)),
                ("field", models.CharField(max_length=100)),
                ("value", models.TextField()),
                (
                    "collection",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="defaults",
                        to="records.collection",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("collection", "kind", "field"), name="one_default"
                    )
                ],
            },
        ),
    ]
