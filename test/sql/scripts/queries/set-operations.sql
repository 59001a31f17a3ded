CREATE TABLE l (v INT);
CREATE TABLE r (v INT);
INSERT INTO l VALUES (1), (1), (1), (2), (3), (NULL);
-- ok: 6
INSERT INTO r VALUES (1), (1), (3), (4), (NULL);
-- ok: 5

SELECT v FROM l UNION SELECT v FROM r;
-- v
-- 1
-- 2
-- 3
-- NULL
-- 4
SELECT v FROM l UNION ALL SELECT v FROM r ORDER BY v DESC LIMIT 1, 3;
-- v
-- 3
-- 3
-- 2
SELECT v FROM l INTERSECT SELECT v FROM r ORDER BY v;
-- v
-- NULL
-- 1
-- 3
SELECT v FROM l INTERSECT ALL SELECT v FROM r ORDER BY v;
-- v
-- NULL
-- 1
-- 1
-- 3
SELECT v FROM l EXCEPT SELECT v FROM r;
-- v
-- 2
SELECT v FROM l EXCEPT ALL SELECT v FROM r ORDER BY v;
-- v
-- 1
-- 2

# INTERSECT binds more tightly.
SELECT 9 AS v UNION SELECT v FROM l INTERSECT SELECT 2 ORDER BY v;
-- v
-- 2
-- 9
(SELECT v FROM l ORDER BY v DESC LIMIT 2) ORDER BY v;
-- v
-- 2
-- 3
SELECT 1 AS v UNION SELECT 2.50 UNION SELECT 1.0;
-- v
-- 1.00
-- 2.50
SELECT 1 AS v UNION SELECT 'one';
-- v
-- 1
-- one
SELECT 1 UNION SELECT 1, 2;
-- error 1222: The used SELECT statements have a different number of columns
SELECT v FROM l UNION SELECT v FROM r ORDER BY l.v;
-- error 1250: Table 'l' from one of the SELECTs cannot be used in global ORDER clause
VALUES ROW(2, 'b'), ROW(1.5, NULL) ORDER BY column_0;
-- column_0 | column_1
-- 1.5 | NULL
-- 2.0 | b

SELECT SQL_CALC_FOUND_ROWS v FROM l ORDER BY v LIMIT 1;
-- v
-- NULL
SELECT FOUND_ROWS();
-- FOUND_ROWS()
-- 6
