# Each integer width holds its extremes, and strict mode refuses one more.
CREATE TABLE whole (t TINYINT, s SMALLINT, m MEDIUMINT, i INT, b BIGINT, um MEDIUMINT UNSIGNED, ub BIGINT UNSIGNED);
INSERT INTO whole VALUES (-128, -32768, -8388608, -2147483648, -9223372036854775808, 0, 0),
  (127, 32767, 8388607, 2147483647, 9223372036854775807, 16777215, 18446744073709551615);
-- ok: 2
SELECT * FROM whole;
-- t | s | m | i | b | um | ub
-- -128 | -32768 | -8388608 | -2147483648 | -9223372036854775808 | 0 | 0
-- 127 | 32767 | 8388607 | 2147483647 | 9223372036854775807 | 16777215 | 18446744073709551615
INSERT INTO whole (m) VALUES (8388608);
-- error 1264: Out of range value for column 'm' at row 1
INSERT INTO whole (um) VALUES (-1);
-- error 1264: Out of range value for column 'um' at row 1

CREATE TABLE large (tb TINYBLOB, b BLOB, mb MEDIUMBLOB, lb LONGBLOB, tt TINYTEXT, t TEXT, mt MEDIUMTEXT, lt LONGTEXT);
INSERT INTO large SELECT LEFT(x, 255), LEFT(x, 65535), x, x, LEFT(x, 255), LEFT(x, 65535), x, x FROM (SELECT REPEAT('ab', 40000) AS x) d;
-- ok: 1
SELECT LENGTH(tb), LENGTH(b), LENGTH(mb), LENGTH(lb), tt = tb, t = b, mt = mb, lt = lb FROM large;
-- LENGTH(tb) | LENGTH(b) | LENGTH(mb) | LENGTH(lb) | tt = tb | t = b | mt = mb | lt = lb
-- 255 | 65535 | 80000 | 80000 | 1 | 1 | 1 | 1
UPDATE large SET tt = t;
-- error 1406: Data too long for column 'tt' at row 1
UPDATE large SET b = mb;
-- error 1406: Data too long for column 'b' at row 1

# Accents, case, padding, and characters outside the basic plane, in the collations that the other scripts leave out.
SELECT 'é' = 'E' COLLATE utf8mb4_unicode_520_ci AS accent, 'a ' = 'a' COLLATE utf8mb4_unicode_520_ci AS padded,
  '😀' = '😁' COLLATE utf8mb4_unicode_520_ci AS faces_520, '😀' = '😁' COLLATE utf8mb4_unicode_ci AS faces_400;
-- accent | padded | faces_520 | faces_400
-- 1 | 1 | 0 | 1
SELECT 'a' = 'A' COLLATE utf8mb4_0900_bin AS cased, 'a ' = 'a' COLLATE utf8mb4_0900_bin AS padded_0900,
  'a ' = 'a' COLLATE utf8mb4_bin AS padded;
-- cased | padded_0900 | padded
-- 0 | 0 | 1

SET sql_mode = 'NO_BACKSLASH_ESCAPES';
SELECT LENGTH('a\n') AS plain, 'a\b' LIKE 'a\_' AS no_escape;
-- plain | no_escape
-- 3 | 1
SET sql_mode = DEFAULT;
SELECT LENGTH('a\n') AS newline;
-- newline
-- 2
