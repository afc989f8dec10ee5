import django.db.models.deletion
import django.utils.timezone
import workforce.validators
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('workforce', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Leave',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('first_day', models.DateField(validators=[workforce.validators.validate_year], verbose_name='first day')),
                ('last_day', models.DateField(validators=[workforce.validators.validate_year], verbose_name='last day')),
                ('kind', models.CharField(choices=[('leave', 'Leave'), ('absence', 'Absence')], default='leave', max_length=7, verbose_name='kind')),
                ('state', models.CharField(choices=[('requested', 'Requested'), ('approved', 'Approved'), ('declined', 'Declined')], default='approved', max_length=9, verbose_name='state')),
                ('note', models.CharField(blank=True, max_length=200, validators=[workforce.validators.validate_line], verbose_name='note')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('decided_at', models.DateTimeField(blank=True, editable=False, null=True)),
                ('decided_by', models.ForeignKey(blank=True, editable=False, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('employee', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='leave', to='workforce.employee', verbose_name='employee')),
            ],
            options={
                'ordering': ['-first_day', 'id'],
                'indexes': [models.Index(fields=['state', 'last_day'], name='preferences_state_617bb2_idx')],
                'constraints': [models.CheckConstraint(condition=models.Q(('last_day__gte', models.F('first_day'))), name='leave_in_order', violation_error_message='The last day cannot come before the first.')],
            },
        ),
        migrations.CreateModel(
            name='Preference',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('stations', models.JSONField(blank=True, default=list, verbose_name='stations')),
                ('shifts', models.JSONField(validators=[workforce.validators.validate_shift_order], verbose_name='shifts')),
                ('off_days', models.JSONField(validators=[workforce.validators.validate_off_day_order], verbose_name='off-days')),
                ('submitted_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('employee', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='preferences', to='workforce.employee', verbose_name='employee')),
                ('submitted_by', models.ForeignKey(blank=True, editable=False, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'ordering': ['-id'],
                'indexes': [models.Index(fields=['employee', 'submitted_at'], name='preferences_employe_7c9ef8_idx')],
            },
        ),
    ]
