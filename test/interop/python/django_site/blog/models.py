from django.db import models


class Author(models.Model):
    email = models.EmailField(unique=True)
    profile = models.JSONField(null=True)
    visits = models.PositiveIntegerField(default=0)
    created = models.DateTimeField(auto_now_add=True)


class Tag(models.Model):
    name = models.SlugField()


class Post(models.Model):
    author = models.ForeignKey(Author, models.CASCADE, related_name="posts")
    title = models.CharField(max_length=200)
    price = models.DecimalField(max_digits=8, decimal_places=2, default=0)
    tags = models.ManyToManyField(Tag)
