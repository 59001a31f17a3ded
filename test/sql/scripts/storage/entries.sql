# An entry is built from the new values when a row comes, and from its stored bytes when it goes. The two must agree.
CREATE TABLE padded (id INT PRIMARY KEY, c CHAR(6), KEY (c(5)), KEY (c), UNIQUE (c(6), id)) ROW_FORMAT=REDUNDANT;
INSERT INTO padded VALUES (1, 'é'), (2, 'ééé'), (3, ''), (4, '😀😀'), (5, 'a\t');
-- ok: 5
BEGIN;
UPDATE padded SET c = CONCAT(c, 'x');
-- ok: 5
DELETE FROM padded;
-- ok: 5
ROLLBACK;
CHECK TABLE padded;
-- Table | Op | Msg_type | Msg_text
-- test.padded | check | status | OK
SELECT id FROM padded FORCE INDEX (c) WHERE c = 'ééé';
-- id
-- 2
DELETE FROM padded;
-- ok: 5

CREATE TABLE keyed (c CHAR(6), n INT, PRIMARY KEY (c(4)), KEY (n), KEY (c(2)), KEY (c)) ROW_FORMAT=REDUNDANT;
INSERT INTO keyed VALUES ('é', 1), ('😀😀', 2), ('abcdef', 3);
-- ok: 3
BEGIN;
UPDATE keyed SET n = n + 1;
-- ok: 3
UPDATE keyed SET c = 'abcdxx' WHERE n = 4;
-- ok: 1
UPDATE keyed SET c = 'É' WHERE n = 2;
-- ok: 1
SELECT * FROM keyed FORCE INDEX (n) WHERE n > 0;
-- c | n
-- É | 2
-- 😀😀 | 3
-- abcdxx | 4
ROLLBACK;
CHECK TABLE keyed;
-- Table | Op | Msg_type | Msg_text
-- test.keyed | check | status | OK
DELETE FROM keyed;
-- ok: 3

# An update may move a value that it does not change off the page.
CREATE TABLE moved (id INT PRIMARY KEY, a TEXT, b TEXT, KEY (a(700)));
INSERT INTO moved VALUES (1, REPEAT('é', 3000), '');
-- ok: 1
BEGIN;
UPDATE moved SET b = REPEAT('b', 5000);
-- ok: 1
DELETE FROM moved;
-- ok: 1
INSERT INTO moved VALUES (1, REPEAT('é', 3000), REPEAT('c', 20000));
-- ok: 1
ROLLBACK;
SELECT LENGTH(a), LENGTH(b) FROM moved;
-- LENGTH(a) | LENGTH(b)
-- 6000 | 0
CHECK TABLE moved;
-- Table | Op | Msg_type | Msg_text
-- test.moved | check | status | OK

# The zeros of a floating-point key are one key.
CREATE TABLE zeros (id INT PRIMARY KEY, d DOUBLE, KEY (d));
INSERT INTO zeros VALUES (1, 0e0), (2, -0e0);
-- ok: 2
UPDATE zeros SET d = -d;
CHECK TABLE zeros;
-- Table | Op | Msg_type | Msg_text
-- test.zeros | check | status | OK
SELECT id FROM zeros WHERE d = 0;
-- id
-- 1
-- 2
DELETE FROM zeros;
-- ok: 2
