from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("comics", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="comic",
            name="date",
            field=models.TextField(verbose_name="date"),
        ),
        migrations.AlterField(
            model_name="comic",
            name="languages",
            field=models.TextField(verbose_name="languages"),
        ),
        migrations.AlterField(
            model_name="comic",
            name="publishers",
            field=models.TextField(verbose_name="publishers"),
        ),
        migrations.AlterField(
            model_name="comic",
            name="title",
            field=models.TextField(verbose_name="title"),
        ),
    ]
