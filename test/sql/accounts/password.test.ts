import { expect, test } from 'vitest';
import { hashPassword, passwordMatches, sha256Crypt } from '../../../sql/accounts/password.ts';
import { compareSpecificity, matchesHost, matchesPattern } from '../../../sql/accounts/patterns.ts';
import { hidePasswords } from '../../../sql/accounts/redact.ts';

test('SHA-256 crypt agrees with `openssl passwd -5`', () => {
  expect(sha256Crypt(Buffer.from('open sesame'), Buffer.from('saltsalt'), 5000)).toBe(
    'yrhPKxCqiWcCE9h0g86j6Ugz7SDFdFm.BjU.d8RaQnC',
  );
});

test('a native hash is the one that MySQL stores', () => {
  expect(hashPassword('mysql_native_password', 'password')).toBe('*2470C0C06DEE42FD1618BB99005ADCA2EC9D1E19');
});

test.each(['caching_sha2_password', 'mysql_native_password'] as const)(
  '%s matches its own password alone',
  (plugin) => {
    const hash = hashPassword(plugin, 'secret');
    expect(['secret', 'Secret', ''].map((password) => passwordMatches(plugin, password, hash))).toEqual([
      true,
      false,
      false,
    ]);
  },
);

test.each([
  ['%', '10.1.2.3', true],
  ['10.1.%', '10.1.2.3', true],
  ['10.1.%', '10.10.2.3', false],
  ['10.1.2._', '10.1.2.33', false],
  ['10.1.0.0/16', '10.1.2.3', true],
  ['192.168.1.0/255.255.255.0', '192.168.1.9', true],
  ['192.168.1.0/255.255.255.0', '192.168.2.9', false],
  ['10.0.0.0/0', '10.1.2.3', false],
  ['localhost', '10.1.2.3', false],
])('the host pattern %s and %s: %s', (pattern, host, matches) => {
  expect(matchesHost(pattern, host)).toBe(matches);
});

test('a backslash makes a wildcard literal', () => {
  expect(['a_b', 'axb'].map((name) => matchesPattern('a\\_b', name))).toEqual([true, false]);
});

test('the most specific pattern comes first', () => {
  const ordered = ['10.1.2.3', '10.0.0.0/8', '10.1.%', '10.%', '%'];
  expect(ordered.toReversed().sort(compareSpecificity)).toEqual(ordered);
});

test.each([
  ["CREATE USER a IDENTIFIED BY 'x', b IDENTIFIED BY 'y'", 'CREATE USER a IDENTIFIED BY <secret>'],
  ["alter user a identified/**/by'x'", 'alter user a identified <secret>'],
  ["SELECT 1; SET PASSWORD = 'x'", 'SELECT 1; SET PASSWORD <secret>'],
  ['UPDATE users SET password = 1', 'UPDATE users SET password = 1'],
])('%s is shown as %s', (text, shown) => {
  expect(hidePasswords(text)).toBe(shown);
});
