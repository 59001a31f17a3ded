/** Whole applications, driven through their web pages. */
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import mysql from 'mysql2/promise';
import { expect, onTestFinished, test } from 'vitest';
import { newTarget } from './target.ts';
import { fieldIn, WebSite } from './web-site.ts';

const SHARE = join(import.meta.dirname, 'applications/usr/share');

test('WordPress installs, publishes a post and finds it by search', async () => {
  const config = join(SHARE, 'wordpress/wp-config.php');
  rmSync(config, { force: true });
  cpSync(join(import.meta.dirname, 'php/wp-config.php'), config);
  const site = await WebSite.serve(join(SHARE, 'wordpress'), await newTarget({ whenDone: onTestFinished }));

  const password = 'a long enough password';
  const installed = await site.visit('/wp-admin/install.php?step=2', {
    weblog_title: 'Field notes',
    user_name: 'ann',
    admin_password: password,
    admin_password2: password,
    admin_email: 'ann@example.com',
  });
  expect(installed).toContain('WordPress has been installed');
  expect(await site.visit('/wp-login.php', { log: 'ann', pwd: password })).toContain('At a Glance');

  const editor = await site.visit('/wp-admin/post-new.php');
  await site.visit('/wp-admin/post.php', {
    _wpnonce: fieldIn(editor, '_wpnonce'),
    post_ID: fieldIn(editor, 'post_ID'),
    action: 'editpost',
    post_type: 'post',
    publish: 'Publish',
    post_title: 'Dolphins of Åland',
    content: 'We saw a 🐬 by the lighthouse.',
    'tax_input[post_tag]': 'sea, travel',
  });
  const found = await site.visit('/?s=LIGHTHOUSE');
  expect(found).toContain('Dolphins of Åland');
  expect(found).not.toContain('Hello world!');
  expect(await site.visit('/?tag=sea')).toContain('We saw a 🐬');
  expect(await site.visit('/?s=submarine')).not.toContain('Dolphins');
  for (const page of ['edit.php', 'edit-comments.php', 'users.php', 'edit-tags.php', 'upload.php?mode=list']) {
    expect(await site.visit(`/wp-admin/${page}`)).toContain('wp-list-table');
  }
  expect(site.log.split('\n').filter((line) => line.includes('database error'))).toEqual([]);
});

test('Adminer browses and alters a table', async () => {
  const target = await newTarget({ whenDone: onTestFinished });
  const db = await mysql.createConnection({ ...target });
  onTestFinished(() => db.destroy());
  await db.query('CREATE TABLE pet (id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(20), KEY by_name (name))');
  await db.query("INSERT INTO pet (name) VALUES ('Zoë'), ('Rex')");
  const site = await WebSite.serve(join(SHARE, 'adminer'), target);

  const server = `${target.host}:${target.port}`;
  const visit = async (query: string, form?: Record<string, string>) => {
    const page = await site.visit(
      `/adminer.php?server=${server}&username=${target.user}&db=${target.database}&${query}`,
      form,
    );
    expect(/<div class=.error.>.*|<p class=.error.>.*/.exec(page)?.[0]).toBeUndefined();
    return page;
  };
  await site.visit('/adminer.php');
  const login = { driver: 'server', server, username: target.user, password: target.password, db: target.database };
  await site.visit(
    '/adminer.php',
    Object.fromEntries(Object.entries(login).map(([name, value]) => [`auth[${name}]`, value])),
  );

  expect(await visit('')).toContain('select=pet');
  expect(await visit('table=pet')).toMatch(/varchar\(20\)[\s\S]*by_name/);
  const browsed = await visit('select=pet&where[0][col]=name&where[0][op]=LIKE&where[0][val]=zo%25');
  expect([browsed.includes('Zoë'), browsed.includes('Rex')]).toEqual([true, false]);
  for (const page of ['schema=', 'variables=', 'processlist=', 'indexes=pet', 'dump=pet']) await visit(page);

  const field = (at: number, values: Record<string, string>) =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [`fields[${at}][${name}]`, value]));
  const altered = await visit('create=pet', {
    token: fieldIn(await visit('create=pet'), 'token'),
    name: 'pet',
    auto_increment_col: '1',
    ...field(1, { orig: 'id', field: 'id', type: 'int' }),
    ...field(2, { orig: 'name', field: 'nickname', type: 'varchar', length: '40', null: '1' }),
    ...field(3, { orig: '', field: 'born', type: 'date', null: '1' }),
  });
  expect(altered).toContain('Table has been altered');
  expect((await db.query('SELECT * FROM pet WHERE id = 1'))[0]).toEqual([{ id: 1, nickname: 'Zoë', born: null }]);
});
