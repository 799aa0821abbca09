from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("records", "0001_initial")]
    operations = [
        migrations.CreateModel(
            "Map",
            [
                (
                    "record_ptr",
                    models.OneToOneField(
                        "records.record",
                        models.CASCADE,
                        auto_created=True,
                        parent_link=True,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("title", models.TextField()),
                ("region", models.TextField(blank=True)),
                ("scale", models.TextField(blank=True)),
                ("code", models.TextField(blank=True)),
            ],
            bases=("records.record",),
        )
    ]
