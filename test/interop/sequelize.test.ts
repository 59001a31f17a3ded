import { DataTypes, Op, Sequelize, UniqueConstraintError } from 'sequelize';
import { afterAll, expect, test } from 'vitest';
import { newTarget, urlOf } from './target.ts';

const db = new Sequelize(urlOf(await newTarget()), { logging: false });
afterAll(() => db.close());

const authorColumns = {
  email: { type: DataTypes.STRING(100), allowNull: false },
  role: { type: DataTypes.ENUM('reader', 'writer'), defaultValue: 'reader' },
  active: { type: DataTypes.BOOLEAN, defaultValue: true },
  profile: DataTypes.JSON,
};
const Author = db.define('author', authorColumns, { indexes: [{ unique: true, fields: ['email'] }] });
const Post = db.define('post', { title: DataTypes.STRING, price: DataTypes.DECIMAL(8, 2) });
const Tag = db.define('tag', { name: DataTypes.STRING });
Author.hasMany(Post, { onDelete: 'CASCADE' });
Post.belongsTo(Author);
Post.belongsToMany(Tag, { through: 'post_tags' });

test('creates and migrates a schema, and a second sync changes nothing', async () => {
  const schema = db.getQueryInterface();
  await db.sync();
  const describe = async () => [
    await schema.describeTable('authors'),
    await schema.describeTable('posts'),
    await schema.showIndex('authors'),
  ];
  const before = await describe();
  expect(before[0]).toMatchObject({
    id: { primaryKey: true, autoIncrement: true },
    email: { type: 'VARCHAR(100)', allowNull: false },
    role: { type: "ENUM('reader','writer')", defaultValue: 'reader' },
    active: { type: 'TINYINT(1)', defaultValue: '1' },
    profile: { type: 'JSON' },
  });
  await schema.addColumn('posts', 'draft', DataTypes.TEXT);
  await schema.renameColumn('posts', 'draft', 'body');
  await schema.removeColumn('posts', 'body');
  await db.sync({ alter: true });
  expect(await describe()).toEqual(before);
  expect(await schema.getForeignKeyReferencesForTable('posts')).toMatchObject([
    { columnName: 'authorId', referencedTableName: 'authors', referencedColumnName: 'id' },
  ]);
});

test('relations and paging', async () => {
  const posts = ['one', 'two', 'three'].map((title) => ({ title, price: '1.50', tags: [{ name: `#${title}` }] }));
  const profile = { city: 'Oslo', visits: 3 };
  await Author.create({ email: 'a@example.com', profile, posts }, { include: [{ model: Post, include: [Tag] }] });
  const page = await Post.findAndCountAll({
    include: [Author, Tag],
    order: ['title'],
    limit: 1,
    offset: 2,
    distinct: true,
  });
  expect(page.count).toBe(3);
  expect(page.rows.map((post) => post.toJSON())).toMatchObject([
    { title: 'two', price: '1.50', author: { active: true, profile }, tags: [{ name: '#two' }] },
  ]);
});

test('JSON', async () => {
  expect(await Author.count({ where: { 'profile.city': 'Oslo', 'profile.visits': { [Op.gt]: 2 } } })).toBe(1);
  expect(await Author.count({ where: { 'profile.city': 'Rome' } })).toBe(0);
});

test('upserts', async () => {
  expect((await Author.upsert({ email: 'a@example.com', role: 'writer' }))[1]).toBe(false);
  expect((await Author.findOrCreate({ where: { email: 'a@example.com' } }))[0].get('role')).toBe('writer');
});

test('nested transactions and a unique violation', async () => {
  await db.transaction(async (outer) => {
    await Author.create({ email: 'kept@example.com' }, { transaction: outer });
    const inner = db.transaction({ transaction: outer }, async (transaction) => {
      await Author.create({ email: 'undone@example.com' }, { transaction });
      await Author.create({ email: 'a@example.com' }, { transaction });
    });
    const error = await inner.catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UniqueConstraintError);
    expect(error.fields).toEqual({ authors_email: 'a@example.com' });
  });
  await Author.destroy({ where: { email: 'a@example.com' } });
  expect([await Author.count(), await Post.count()]).toEqual([1, 0]);
});
