CREATE TABLE a (id INT PRIMARY KEY, x INT);
CREATE TABLE b (y INT, id INT PRIMARY KEY);
CREATE TABLE c (id INT PRIMARY KEY, z INT);
INSERT INTO a VALUES (1, 10), (2, 20), (3, NULL);
-- ok: 3
INSERT INTO b VALUES (200, 2), (300, 3), (400, 4);
-- ok: 3
INSERT INTO c VALUES (3, 3000), (4, 4000);
-- ok: 2

# USING and NATURAL show the common column once, and first.
SELECT * FROM a JOIN b USING (id) ORDER BY id;
-- id | x | y
-- 2 | 20 | 200
-- 3 | NULL | 300
SELECT * FROM a NATURAL LEFT JOIN b ORDER BY id;
-- id | x | y
-- 1 | 10 | NULL
-- 2 | 20 | 200
-- 3 | NULL | 300
SELECT * FROM a RIGHT JOIN b USING (id) ORDER BY id;
-- id | y | x
-- 2 | 200 | 20
-- 3 | 300 | NULL
-- 4 | 400 | NULL
SELECT * FROM a RIGHT JOIN b ON a.id = b.id ORDER BY b.id;
-- id | x | y | id
-- 2 | 20 | 200 | 2
-- 3 | NULL | 300 | 3
-- NULL | NULL | 400 | 4
SELECT id, a.id, b.id FROM a LEFT JOIN b USING (id) ORDER BY 1;
-- id | id | id
-- 1 | 1 | NULL
-- 2 | 2 | 2
-- 3 | 3 | 3

# Nesting decides which rows are padded with NULLs.
SELECT a.id, b.id, c.id FROM a LEFT JOIN (b JOIN c ON b.id = c.id) ON a.id = b.id ORDER BY 1;
-- id | id | id
-- 1 | NULL | NULL
-- 2 | NULL | NULL
-- 3 | 3 | 3
SELECT a.id, b.id, c.id FROM a LEFT JOIN b ON a.id = b.id LEFT JOIN c ON b.id = c.id ORDER BY 1;
-- id | id | id
-- 1 | NULL | NULL
-- 2 | 2 | NULL
-- 3 | 3 | 3
SELECT a.id FROM a LEFT JOIN b ON a.id = b.id WHERE b.id IS NULL;
-- id
-- 1

# A constant of a derived table is NULL where the join found no row.
SELECT a.id, d.one FROM a LEFT JOIN (SELECT id, 1 AS one FROM b) d ON d.id = a.id ORDER BY 1;
-- id | one
-- 1 | NULL
-- 2 | 1
-- 3 | 1
SELECT a.id, d.y FROM a LEFT JOIN (SELECT id, y FROM b WHERE y > 200) d ON d.id = a.id ORDER BY 1;
-- id | y
-- 1 | NULL
-- 2 | NULL
-- 3 | 300

# LATERAL reads the tables to its left.
SELECT a.id, d.total FROM a, LATERAL (SELECT SUM(y) AS total FROM b WHERE b.id > a.id) d ORDER BY 1;
-- id | total
-- 1 | 900
-- 2 | 700
-- 3 | 400
SELECT * FROM a, (SELECT a.x) d;
-- error 1054: Unknown column 'a.x' in 'field list'

SELECT id FROM a, b;
-- error 1052: Column 'id' in field list is ambiguous
SELECT * FROM a, a;
-- error 1066: Not unique table/alias: 'a'
SELECT * FROM a, b JOIN c ON a.id = c.id;
-- error 1054: Unknown column 'a.id' in 'on clause'
SELECT * FROM a JOIN b USING (x);
-- error 1054: Unknown column 'x' in 'from clause'
SELECT c.* FROM a;
-- error 1051: Unknown table 'c'
SELECT * FROM missing;
-- error 1146: Table 'test.missing' doesn't exist
SELECT * FROM a USE INDEX (missing);
-- error 1176: Key 'missing' doesn't exist in table 'a'
SELECT * FROM (SELECT a.id, b.id FROM a, b) d;
-- error 1060: Duplicate column name 'id'
SELECT a.id AS k FROM a, b ORDER BY id;
-- error 1052: Column 'id' in order clause is ambiguous
SELECT _rowid FROM a ORDER BY 1 LIMIT 1;
-- _rowid
-- 1

# WHERE finds the zero dates of a NOT NULL column with IS NULL.
SET sql_mode = '';
CREATE TABLE day (d DATE NOT NULL);
INSERT INTO day VALUES (0), ('2024-01-01');
-- ok: 2
SELECT d, d IS NULL FROM day WHERE d IS NULL;
-- d | d IS NULL
-- 0000-00-00 | 0
