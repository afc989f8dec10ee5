import django.core.validators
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
            name='Run',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('purpose', models.CharField(default='plan', max_length=20)),
                ('label', models.CharField(blank=True, max_length=120, validators=[workforce.validators.validate_line], verbose_name='label')),
                ('settings', models.JSONField(blank=True, default=dict)),
                ('arguments', models.JSONField(blank=True, default=dict)),
                ('base_revision', models.PositiveIntegerField(blank=True, null=True)),
                ('state', models.CharField(choices=[('queued', 'Waiting'), ('running', 'Running'), ('done', 'Finished'), ('cancelled', 'Cancelled'), ('failed', 'Failed')], db_index=True, default='queued', max_length=9, verbose_name='state')),
                ('attempts', models.PositiveSmallIntegerField(default=0)),
                ('attempt_token', models.UUIDField(blank=True, null=True)),
                ('worker', models.CharField(blank=True, max_length=300)),
                ('cancel_requested', models.BooleanField(default=False)),
                ('progress', models.JSONField(blank=True, default=list)),
                ('error', models.TextField(blank=True)),
                ('optimal', models.BooleanField(default=False)),
                ('fine', models.BigIntegerField(blank=True, null=True)),
                ('unmanned_count', models.PositiveIntegerField(blank=True, null=True)),
                ('dissatisfaction', models.BigIntegerField(blank=True, null=True)),
                ('lower_bound', models.BigIntegerField(blank=True, null=True)),
                ('seconds', models.FloatField(blank=True, null=True)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('announced_at', models.DateTimeField(blank=True, null=True)),
                ('started_at', models.DateTimeField(blank=True, null=True)),
                ('heartbeat_at', models.DateTimeField(blank=True, null=True)),
                ('finished_at', models.DateTimeField(blank=True, null=True)),
            ],
            options={
                'ordering': ['-id'],
            },
        ),
        migrations.CreateModel(
            name='Snapshot',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('problem', models.JSONField()),
                ('names', models.JSONField()),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name='Worker',
            fields=[
                ('name', models.CharField(max_length=300, primary_key=True, serialize=False)),
                ('seen_at', models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name='CalendarFeed',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('secret', models.CharField(max_length=64, unique=True)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('employee', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name='calendar_feed', to='workforce.employee')),
            ],
        ),
        migrations.CreateModel(
            name='Period',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField(unique=True, validators=[workforce.validators.validate_year], verbose_name='first day')),
                ('weeks', models.PositiveSmallIntegerField(default=4, validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(13)], verbose_name='weeks')),
                ('end', models.DateField(blank=True, editable=False, verbose_name='last day')),
                ('deadline', models.DateTimeField(validators=[workforce.validators.validate_year], verbose_name='deadline for preferences')),
                ('week_on_days', models.JSONField(blank=True, default=list, verbose_name='working days in each week')),
                ('opening_history', models.JSONField(blank=True, default=dict, editable=False)),
            ],
            options={
                'verbose_name': 'period',
                'ordering': ['-start'],
                'constraints': [models.CheckConstraint(condition=models.Q(('weeks__range', (1, 13))), name='period_weeks'), models.CheckConstraint(condition=models.Q(('end__gt', models.F('start'))), name='period_in_order')],
            },
        ),
        migrations.CreateModel(
            name='Roster',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('version', models.PositiveIntegerField(verbose_name='version')),
                ('state', models.CharField(choices=[('draft', 'Draft'), ('published', 'Published')], default='draft', max_length=9, verbose_name='state')),
                ('revision', models.PositiveIntegerField(default=1)),
                ('edited', models.BooleanField(default=False)),
                ('note', models.CharField(blank=True, max_length=200, validators=[workforce.validators.validate_line], verbose_name='note')),
                ('fine', models.BigIntegerField(default=0)),
                ('unmanned_count', models.PositiveIntegerField(default=0)),
                ('dissatisfaction', models.BigIntegerField(default=0)),
                ('lower_bound', models.BigIntegerField(blank=True, null=True)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('updated_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('published_at', models.DateTimeField(blank=True, null=True)),
                ('created_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('period', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='rosters', to='scheduling.period')),
                ('published_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'ordering': ['-version', '-id'],
            },
        ),
        migrations.CreateModel(
            name='RunResult',
            fields=[
                ('run', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='result', serialize=False, to='scheduling.run')),
                ('roster', models.JSONField(blank=True, null=True)),
                ('report', models.JSONField(blank=True, default=dict)),
            ],
        ),
        migrations.AddField(
            model_name='run',
            name='base_roster',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='scheduling.roster'),
        ),
        migrations.AddField(
            model_name='run',
            name='created_by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='run',
            name='parent',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='children', to='scheduling.run'),
        ),
        migrations.AddField(
            model_name='run',
            name='period',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='runs', to='scheduling.period'),
        ),
        migrations.CreateModel(
            name='RosterEdit',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('assign', 'Duty changed'), ('reassign', 'Duty reassigned'), ('exchange', 'Days exchanged'), ('clear', 'Duty cleared'), ('pin', 'Day pinned'), ('unpin', 'Pin removed'), ('cover', 'Gap covered'), ('swap', 'Swap approved'), ('replan', 'Re-planned'), ('restore', 'Earlier version restored'), ('replace', 'Draft replaced by a new roster'), ('lapse', 'Duties that can no longer be worked'), ('carried', 'Published change copied into the draft'), ('clash', 'Published change that did not fit the draft')], max_length=10)),
                ('changes', models.JSONField()),
                ('shortened', models.JSONField(blank=True, default=list)),
                ('made_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('undone_at', models.DateTimeField(blank=True, null=True)),
                ('made_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('roster', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='edits', to='scheduling.roster')),
                ('undone_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('run', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='edits', to='scheduling.run')),
            ],
            options={
                'ordering': ['-id'],
            },
        ),
        migrations.AddField(
            model_name='roster',
            name='run',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='rosters', to='scheduling.run'),
        ),
        migrations.AddField(
            model_name='run',
            name='snapshot',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='runs', to='scheduling.snapshot'),
        ),
        migrations.AddField(
            model_name='roster',
            name='snapshot',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='rosters', to='scheduling.snapshot'),
        ),
        migrations.CreateModel(
            name='Swap',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('day', models.DateField()),
                ('other_day', models.DateField(blank=True, null=True)),
                ('changes', models.JSONField()),
                ('stations', models.JSONField()),
                ('starts_at', models.DateTimeField()),
                ('state', models.CharField(choices=[('proposed', 'Waiting for the colleague'), ('accepted', 'Waiting for a scheduler'), ('approved', 'Approved'), ('refused', 'Refused by the colleague'), ('declined', 'Declined'), ('withdrawn', 'Withdrawn'), ('lapsed', 'No longer possible')], default='proposed', max_length=9)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('decided_at', models.DateTimeField(blank=True, null=True)),
                ('colleague', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to='workforce.employee')),
                ('decided_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('period', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='swaps', to='scheduling.period')),
                ('proposer', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to='workforce.employee')),
                ('roster', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='scheduling.roster')),
            ],
            options={
                'ordering': ['-id'],
            },
        ),
        migrations.CreateModel(
            name='Notice',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('published', 'Published'), ('changed', 'Changed'), ('reminder', 'Reminder'), ('leave_approved', 'Leave Approved'), ('leave_declined', 'Leave Declined'), ('swap_proposed', 'Swap Proposed'), ('swap_accepted', 'Swap Accepted'), ('swap_approved', 'Swap Approved'), ('swap_refused', 'Swap Refused'), ('swap_declined', 'Swap Declined'), ('swap_withdrawn', 'Swap Withdrawn'), ('swap_lapsed', 'Swap Lapsed')], max_length=14)),
                ('first_day', models.DateField()),
                ('last_day', models.DateField()),
                ('changes', models.JSONField(blank=True, default=list)),
                ('stations', models.JSONField(blank=True, default=dict)),
                ('colleague', models.CharField(blank=True, max_length=120)),
                ('deadline', models.DateTimeField(blank=True, null=True)),
                ('reason', models.CharField(blank=True, max_length=200, validators=[workforce.validators.validate_line], verbose_name='reason')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('read_at', models.DateTimeField(blank=True, null=True)),
                ('mail_due_at', models.DateTimeField(blank=True, null=True)),
                ('mail_attempts', models.PositiveSmallIntegerField(default=0)),
                ('mail_error', models.CharField(blank=True, max_length=200)),
                ('mailed_at', models.DateTimeField(blank=True, null=True)),
                ('employee', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='notices', to='workforce.employee')),
                ('roster', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='scheduling.roster')),
            ],
            options={
                'ordering': ['-id'],
                'indexes': [models.Index(condition=models.Q(('mail_due_at__isnull', False)), fields=['mail_due_at'], name='notice_outbox'), models.Index(fields=['created_at'], name='scheduling__created_00ca7f_idx')],
            },
        ),
        migrations.CreateModel(
            name='RosterLine',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('days', models.JSONField()),
                ('pinned', models.JSONField(blank=True, default=list)),
                ('overtime', models.JSONField(blank=True, default=list)),
                ('short_weeks', models.JSONField(blank=True, default=list)),
                ('employee', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='roster_lines', to='workforce.employee')),
                ('roster', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='lines', to='scheduling.roster')),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('roster', 'employee'), name='one_line_an_employee')],
            },
        ),
        migrations.AddConstraint(
            model_name='run',
            constraint=models.CheckConstraint(condition=models.Q(models.Q(('state', 'running'), _negated=True), models.Q(('attempt_token__isnull', False), ('heartbeat_at__isnull', False)), _connector='OR'), name='running_run_is_claimed'),
        ),
        migrations.AddConstraint(
            model_name='roster',
            constraint=models.UniqueConstraint(fields=('period', 'version'), name='roster_version_unique'),
        ),
        migrations.AddConstraint(
            model_name='roster',
            constraint=models.UniqueConstraint(condition=models.Q(('state', 'draft')), fields=('period',), name='one_draft_a_period'),
        ),
        migrations.AddConstraint(
            model_name='roster',
            constraint=models.CheckConstraint(condition=models.Q(models.Q(('published_at', None), ('state', 'draft')), models.Q(('published_at__isnull', False), ('state', 'published')), _connector='OR'), name='published_roster_is_dated'),
        ),
        migrations.AddIndex(
            model_name='swap',
            index=models.Index(fields=['state', 'starts_at'], name='scheduling__state_a55158_idx'),
        ),
        migrations.AddConstraint(
            model_name='swap',
            constraint=models.CheckConstraint(condition=models.Q(('proposer', models.F('colleague')), _negated=True), name='swap_between_two'),
        ),
        migrations.AddConstraint(
            model_name='swap',
            constraint=models.UniqueConstraint(condition=models.Q(('state__in', ['proposed', 'accepted'])), fields=('proposer', 'day'), name='one_proposal_a_duty'),
        ),
    ]
