/** Each program asserts as it goes, and prints `ok` at its end. */
import { expect, onTestFinished, test } from 'vitest';
import { newTarget, runClient } from './target.ts';

/** Debian's packages are installed for Debian's Python. */
const PYTHON = '/usr/bin/python3';

test.each([
  ['PyMySQL', PYTHON, ['python/with_pymysql.py']],
  ['SQLAlchemy', PYTHON, ['python/with_sqlalchemy.py']],
  ['Django', PYTHON, ['python/django_site/run.py']],
  ['PDO', 'php', ['-d', 'zend.assertions=1', 'php/pdo.php']],
  ['mysqli', 'php', ['-d', 'zend.assertions=1', 'php/mysqli.php']],
  ['JDBC', 'java', ['-ea', '-cp', '/usr/share/java/mariadb-java-client.jar', 'java/Jdbc.java']],
])('%s', async (_, file, args) => {
  expect(await runClient(await newTarget({ whenDone: onTestFinished, cached: false }), file, args)).toBe('ok\n');
});
