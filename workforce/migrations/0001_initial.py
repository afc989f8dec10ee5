import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
import workforce.models.company
import workforce.validators
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
    ]

    operations = [
        migrations.CreateModel(
            name='User',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('password', models.CharField(max_length=128, verbose_name='password')),
                ('last_login', models.DateTimeField(blank=True, null=True, verbose_name='last login')),
                ('username', models.CharField(max_length=150, unique=True, validators=[workforce.validators.validate_line], verbose_name='user name')),
                ('name', models.CharField(blank=True, max_length=120, validators=[workforce.validators.validate_line], verbose_name='name')),
                ('email', models.EmailField(blank=True, max_length=254, verbose_name='email')),
                ('role', models.CharField(choices=[('scheduler', 'Scheduler'), ('manager', 'Manager'), ('employee', 'Employee')], default='employee', max_length=10, verbose_name='role')),
                ('is_administrator', models.BooleanField(default=False, help_text='May manage accounts.', verbose_name='administrator')),
                ('is_active', models.BooleanField(default=True, verbose_name='active')),
                ('language', models.CharField(blank=True, choices=[('en', 'English'), ('ar', 'العربية')], max_length=2, verbose_name='language')),
            ],
            options={
                'ordering': ['username'],
            },
        ),
        migrations.CreateModel(
            name='Area',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=120, unique=True, validators=[workforce.validators.validate_line], verbose_name='name')),
            ],
            options={
                'verbose_name': 'area',
                'ordering': ['name'],
            },
        ),
        migrations.CreateModel(
            name='LoginAttempts',
            fields=[
                ('name_digest', models.CharField(max_length=64, primary_key=True, serialize=False)),
                ('count', models.PositiveSmallIntegerField(default=0)),
                ('last_at', models.DateTimeField(db_index=True)),
            ],
        ),
        migrations.CreateModel(
            name='ApiToken',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=60, validators=[workforce.validators.validate_line], verbose_name='name')),
                ('digest', models.CharField(editable=False, max_length=64, unique=True)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('last_used_on', models.DateField(blank=True, editable=False, null=True)),
                ('user', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.CASCADE, related_name='api_tokens', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'ordering': ['-id'],
            },
        ),
        migrations.AddField(
            model_name='user',
            name='areas',
            field=models.ManyToManyField(blank=True, help_text='A manager sees only these areas. Choose none for the whole network.', related_name='managers', to='workforce.area', verbose_name='areas'),
        ),
        migrations.CreateModel(
            name='Company',
            fields=[
                ('id', models.PositiveSmallIntegerField(default=1, editable=False, primary_key=True, serialize=False)),
                ('name', models.CharField(blank=True, max_length=120, validators=[workforce.validators.validate_line], verbose_name='company name')),
                ('currency', models.CharField(default='$', max_length=8, validators=[workforce.validators.validate_line], verbose_name='currency')),
                ('station_list_length', models.PositiveSmallIntegerField(default=5, validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(2000)], verbose_name='stations that each employee ranks')),
                ('unlisted_station_penalty', models.PositiveSmallIntegerField(default=10, validators=[django.core.validators.MaxValueValidator(10000)], verbose_name='penalty for an unranked station')),
                ('standby_penalty', models.PositiveSmallIntegerField(default=1, validators=[django.core.validators.MaxValueValidator(10000)], verbose_name='penalty for a standby duty')),
                ('default_shifts', models.JSONField(default=workforce.models.company.usual_shift_order, validators=[workforce.validators.validate_shift_order], verbose_name='default order of shifts')),
                ('default_off_days', models.JSONField(default=workforce.models.company.usual_off_day_order, validators=[workforce.validators.validate_off_day_order], verbose_name='default order of off-days')),
                ('is_demo', models.BooleanField(default=False, editable=False)),
            ],
            options={
                'constraints': [models.CheckConstraint(condition=models.Q(('id', 1)), name='one_company'), models.CheckConstraint(condition=models.Q(('unlisted_station_penalty__gte', models.F('station_list_length'))), name='unranked_is_worst', violation_error_message='The penalty for an unranked station cannot be below the number of stations that people rank.')],
            },
        ),
        migrations.CreateModel(
            name='Employee',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('code', models.CharField(max_length=32, unique=True, validators=[workforce.validators.validate_code], verbose_name='code')),
                ('name', models.CharField(max_length=120, validators=[workforce.validators.validate_line], verbose_name='name')),
                ('role', models.CharField(choices=[('cashier', 'Cashier'), ('supervisor', 'Supervisor')], default='cashier', max_length=10, verbose_name='role')),
                ('also_cashier', models.BooleanField(default=True, help_text='Applies to supervisors only.', verbose_name='may also work as a cashier')),
                ('hire_date', models.DateField(blank=True, null=True, validators=[workforce.validators.validate_year], verbose_name='hire date')),
                ('end_date', models.DateField(blank=True, null=True, validators=[workforce.validators.validate_year], verbose_name='last day of work')),
                ('on_days', models.PositiveSmallIntegerField(default=5, validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(5)], verbose_name='working days a week')),
                ('barred_shifts', models.JSONField(blank=True, default=list, validators=[workforce.validators.validate_shifts], verbose_name='barred shifts')),
                ('email', models.EmailField(blank=True, max_length=254, verbose_name='email')),
                ('seniority_group', models.CharField(blank=True, max_length=40, validators=[workforce.validators.validate_line], verbose_name='seniority group')),
                ('user', models.OneToOneField(blank=True, editable=False, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='employee', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'verbose_name': 'employee',
                'ordering': ['code'],
            },
        ),
        migrations.CreateModel(
            name='SignUpSlip',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('digest', models.CharField(max_length=64, unique=True)),
                ('expires_at', models.DateTimeField()),
                ('employee', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name='slip', to='workforce.employee')),
            ],
        ),
        migrations.CreateModel(
            name='Station',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('code', models.CharField(max_length=32, unique=True, validators=[workforce.validators.validate_code], verbose_name='code')),
                ('name', models.CharField(max_length=120, validators=[workforce.validators.validate_line], verbose_name='name')),
                ('hours', models.PositiveSmallIntegerField(choices=[(24, '24 hours'), (16, '16 hours')], default=24, verbose_name='opening hours')),
                ('service', models.CharField(choices=[('self', 'Self-service'), ('full', 'Full-service')], default='self', max_length=4, verbose_name='service')),
                ('supervisor_shifts', models.JSONField(blank=True, default=list, help_text='A full-service station has a supervisor on every shift, whatever is chosen here.', validators=[workforce.validators.validate_shifts], verbose_name='supervisor shifts')),
                ('cashiers_per_shift', models.PositiveSmallIntegerField(blank=True, help_text='Leave empty for one at a self-service station and none at a full-service one.', null=True, validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(20)], verbose_name='cashiers on each shift')),
                ('fine', models.PositiveIntegerField(validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(1000000)], verbose_name='fine for an unmanned shift')),
                ('supervisor_fine', models.PositiveIntegerField(blank=True, help_text='Leave empty if it is the same fine.', null=True, validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(1000000)], verbose_name='fine for a missing supervisor')),
                ('area', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='stations', to='workforce.area', verbose_name='area')),
            ],
            options={
                'verbose_name': 'station',
                'ordering': ['code'],
            },
        ),
        migrations.CreateModel(
            name='StationChange',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('hours', models.PositiveSmallIntegerField(choices=[(0, 'Closed'), (16, '16 hours'), (24, '24 hours')], default=0, verbose_name='opening hours')),
                ('first_day', models.DateField(validators=[workforce.validators.validate_year], verbose_name='first day')),
                ('last_day', models.DateField(blank=True, help_text='Leave empty if it is for good.', null=True, validators=[workforce.validators.validate_year], verbose_name='last day')),
                ('note', models.CharField(blank=True, max_length=200, validators=[workforce.validators.validate_line], verbose_name='note')),
                ('station', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='changes', to='workforce.station', verbose_name='station')),
            ],
            options={
                'ordering': ['first_day', 'id'],
            },
        ),
        migrations.CreateModel(
            name='Upload',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=255)),
                ('content', models.BinaryField()),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('user', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='uploads', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.AddConstraint(
            model_name='user',
            constraint=models.UniqueConstraint(django.db.models.functions.text.Lower('username'), name='user_name_unique', violation_error_message='This user name is taken.'),
        ),
        migrations.AddConstraint(
            model_name='user',
            constraint=models.CheckConstraint(condition=models.Q(('is_administrator', False), ('role', 'scheduler'), _connector='OR'), name='administrator_is_scheduler', violation_error_message='Only a scheduler can be an administrator.'),
        ),
        migrations.AddConstraint(
            model_name='employee',
            constraint=models.UniqueConstraint(django.db.models.functions.text.Lower('code'), name='employee_code_unique', violation_error_message='Another employee has this code.'),
        ),
        migrations.AddConstraint(
            model_name='employee',
            constraint=models.CheckConstraint(condition=models.Q(('role__in', ['cashier', 'supervisor'])), name='employee_role'),
        ),
        migrations.AddConstraint(
            model_name='employee',
            constraint=models.CheckConstraint(condition=models.Q(('on_days__range', (1, 5))), name='employee_on_days'),
        ),
        migrations.AddConstraint(
            model_name='employee',
            constraint=models.CheckConstraint(condition=models.Q(('hire_date', None), ('end_date', None), ('end_date__gte', models.F('hire_date')), _connector='OR'), name='employee_dates_in_order', violation_error_message='The last day of work cannot come before the hire date.'),
        ),
        migrations.AddConstraint(
            model_name='station',
            constraint=models.UniqueConstraint(django.db.models.functions.text.Lower('code'), name='station_code_unique', violation_error_message='Another station has this code.'),
        ),
        migrations.AddConstraint(
            model_name='station',
            constraint=models.CheckConstraint(condition=models.Q(('hours__in', [16, 24])), name='station_hours'),
        ),
        migrations.AddConstraint(
            model_name='station',
            constraint=models.CheckConstraint(condition=models.Q(('service__in', ['self', 'full'])), name='station_service'),
        ),
        migrations.AddConstraint(
            model_name='stationchange',
            constraint=models.CheckConstraint(condition=models.Q(('hours__in', [0, 16, 24])), name='station_change_hours'),
        ),
        migrations.AddConstraint(
            model_name='stationchange',
            constraint=models.CheckConstraint(condition=models.Q(('last_day', None), ('last_day__gte', models.F('first_day')), _connector='OR'), name='station_change_in_order', violation_error_message='The last day cannot come before the first.'),
        ),
    ]
