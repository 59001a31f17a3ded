import os

import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.operations import Operations
from sqlalchemy.dialects.mysql import insert
from sqlalchemy.orm import Session, declarative_base, joinedload, relationship

url = "mysql+mysqldb://{DB_USER}:{DB_PASSWORD}@{DB_HOST}:{DB_PORT}/{DB_NAME}?charset=utf8mb4".format(**os.environ)
engine = sa.create_engine(url, future=True)
Base = declarative_base()


class Author(Base):
    __tablename__ = "author"
    id = sa.Column(sa.Integer, primary_key=True)
    email = sa.Column(sa.String(100), nullable=False, unique=True, comment="Where to write")
    role = sa.Column(sa.Enum("reader", "writer"), server_default="reader")
    active = sa.Column(sa.Boolean, default=True)
    profile = sa.Column(sa.JSON)
    posts = relationship("Post", backref="author", order_by="Post.id")


class Post(Base):
    __tablename__ = "post"
    id = sa.Column(sa.Integer, primary_key=True)
    author_id = sa.Column(sa.ForeignKey("author.id", ondelete="CASCADE"), nullable=False)
    title = sa.Column(sa.String(200), index=True)
    price = sa.Column(sa.Numeric(8, 2))


Base.metadata.create_all(engine)
with engine.begin() as connection:
    context = MigrationContext.configure(connection, opts={"compare_type": True})
    assert compare_metadata(context, Base.metadata) == [], compare_metadata(context, Base.metadata)
    migrate = Operations(context)
    migrate.drop_column("post", "price")
    assert [change[0] for change in compare_metadata(context, Base.metadata)] == ["add_column"]
    migrate.add_column("post", sa.Column("cost", sa.Integer))
    migrate.alter_column("post", "cost", new_column_name="price", type_=sa.Numeric(8, 2))
    assert compare_metadata(context, Base.metadata) == []
[key] = sa.inspect(engine).get_foreign_keys("post")
assert (key["referred_table"], key["options"]) == ("author", {"ondelete": "CASCADE"}), key

with Session(engine) as session:
    session.add(Author(email="a@example.com", profile={"city": "Oslo", "visits": 3}, posts=[Post(title=t) for t in ("one", "two", "three")]))
    session.commit()
    [post] = session.query(Post).options(joinedload(Post.author).joinedload(Author.posts)).order_by(Post.id).offset(1).limit(1)
    assert (post.title, len(post.author.posts), post.author.active) == ("two", 3, True)

    in_oslo = session.query(Author).filter(Author.profile["city"].as_string() == "Oslo", Author.profile["visits"].as_integer() > 2)
    assert in_oslo.one().profile == {"city": "Oslo", "visits": 3}

    upsert = insert(Author).values(email="a@example.com", role="writer")
    session.execute(upsert.on_duplicate_key_update(role=upsert.inserted.role))
    assert session.query(Author.role).scalar() == "writer"

    session.add(Author(email="kept@example.com"))
    try:
        with session.begin_nested():
            session.add_all([Author(email="undone@example.com"), Author(email="a@example.com")])
        raise AssertionError("no unique violation")
    except sa.exc.IntegrityError:
        session.commit()
    assert [author.email for author in session.query(Author).order_by(Author.id)] == ["a@example.com", "kept@example.com"]
print("ok")
