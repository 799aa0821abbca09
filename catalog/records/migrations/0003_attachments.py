import django.core.validators
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("records", "0002_source_rows"),
    ]

    operations = [
        migrations.AddField(
            model_name="site",
            name="public_address",
            field=models.URLField(
                blank=True,
                help_text="Where people reach this site, such as https://acervo.example.org. Harvesters are given the addresses of files under it. ACERVO_BASE_URL, if it is set, replaces it.",
                validators=[django.core.validators.RegexValidator("\\Ahttps?://[^\\s?#@]+\\Z")],
                verbose_name="public address",
            ),
        ),
        migrations.AlterField(
            model_name="rejection",
            name="door",
            field=models.CharField(
                choices=[
                    ("admin", "admin"),
                    ("rest", "REST"),
                    ("file", "file import"),
                    ("harvest", "harvest"),
                    ("kit", "LexML Kit"),
                    ("command", "command line"),
                    ("system", "system"),
                ],
                max_length=10,
                verbose_name="through",
            ),
        ),
        migrations.AlterField(
            model_name="revision",
            name="door",
            field=models.CharField(
                choices=[
                    ("admin", "admin"),
                    ("rest", "REST"),
                    ("file", "file import"),
                    ("harvest", "harvest"),
                    ("kit", "LexML Kit"),
                    ("command", "command line"),
                    ("system", "system"),
                ],
                max_length=10,
                verbose_name="through",
            ),
        ),
        migrations.CreateModel(
            name="AttachedFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=150)),
                ("sha256", models.CharField(db_index=True, max_length=64)),
                ("role", models.CharField(max_length=10)),
                ("access", models.CharField(max_length=10)),
                ("embargo", models.CharField(max_length=10)),
                (
                    "record",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="attached",
                        to="records.record",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(
                        condition=models.Q(("access", "embargoed")),
                        fields=["embargo"],
                        name="file_by_embargo",
                    )
                ],
            },
        ),
    ]
