import io
import os

import django
from django.conf import settings
from django.core.management import call_command

env = os.environ
CONTRIB = ["admin.apps.SimpleAdminConfig", "auth", "contenttypes", "sessions", "sites", "flatpages", "redirects"]
settings.configure(
    DATABASES={"default": {"ENGINE": "django.db.backends.mysql", "HOST": env["DB_HOST"], "PORT": env["DB_PORT"], "USER": env["DB_USER"],
                           "PASSWORD": env["DB_PASSWORD"], "NAME": env["DB_NAME"], "OPTIONS": {"charset": "utf8mb4"}}},
    INSTALLED_APPS=[f"django.contrib.{app}" for app in CONTRIB] + ["blog"],
    DEFAULT_AUTO_FIELD="django.db.models.BigAutoField", SECRET_KEY="test", SITE_ID=1, USE_TZ=True, TIME_ZONE="UTC",
)
django.setup()

from blog.models import Author, Post, Tag
from django.contrib.auth.models import Permission, User
from django.core.paginator import Paginator
from django.db import IntegrityError, connection, transaction
from django.db.models import Count, F, Sum


def manage(*args, **options):
    output = io.StringIO()
    call_command(*args, stdout=output, **options)
    return output.getvalue()


assert "Applying auth.0012" in manage("migrate", run_syncdb=True)
assert "No migrations to apply" in manage("migrate")
inspected = manage("inspectdb")
for line in ("class AuthUser(", "username = models.CharField(unique=True, max_length=150)", "profile = models.JSONField(blank=True, null=True)",
             "author = models.ForeignKey(BlogAuthor, models.DO_NOTHING)", "price = models.DecimalField(max_digits=8, decimal_places=2)",
             "visits = models.PositiveIntegerField()", "unique_together = (('post', 'tag'),)"):
    assert line in inspected, f"{line} is not in\n{inspected}"
with connection.cursor() as cursor:
    for model in django.apps.apps.get_models():
        found = {column.name for column in connection.introspection.get_table_description(cursor, model._meta.db_table)}
        assert found == {field.column for field in model._meta.local_fields}, model

user = User.objects.create(username="ann")
user.user_permissions.add(Permission.objects.get(codename="add_post"))
assert user.has_perm("blog.add_post")

author = Author.objects.create(email="a@example.com", profile={"city": "Oslo", "tags": ["x"]})
Post.objects.bulk_create(Post(author=author, title=title, price="1.50") for title in ("one", "two", "three"))
Post.objects.get(title__iexact="TWO").tags.create(name="even")
page = Paginator(Post.objects.select_related("author").prefetch_related("tags").order_by("id"), 1).page(2)
assert [(post.title, post.author.email, post.tags.get().name) for post in page] == [("two", "a@example.com", "even")]
totals = Author.objects.annotate(n=Count("posts"), total=Sum("posts__price")).get(created__year=author.created.year)
assert (totals.n, str(totals.total)) == (3, "4.50")

assert Author.objects.filter(profile__city="Oslo", profile__has_key="tags", profile__contains={"tags": ["x"]}).count() == 1
assert Author.objects.update_or_create(email="a@example.com", defaults={"visits": F("visits") + 1})[1] is False

with transaction.atomic():
    Author.objects.create(email="kept@example.com")
    try:
        with transaction.atomic():
            Author.objects.create(email="undone@example.com")
            Author.objects.create(email="a@example.com")
        raise AssertionError("no unique violation")
    except IntegrityError:
        pass
assert list(Author.objects.order_by("id").values_list("email", "visits")) == [("a@example.com", 1), ("kept@example.com", 0)]
author.delete()
assert (Post.objects.count(), Tag.objects.count()) == (0, 1)
manage("migrate", "auth", "zero")
print("ok")
