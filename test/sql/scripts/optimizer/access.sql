# How one table is read.
CREATE TABLE t (id INT PRIMARY KEY, a INT, b INT, c INT NOT NULL, s VARCHAR(10), u INT NOT NULL, UNIQUE KEY u (u), KEY a (a), KEY b (b), KEY cs (c, s)) CHARSET latin1;
INSERT INTO t WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000)
  SELECT i, NULLIF(i % 100, 0), i % 37, i % 5, CONCAT(CHAR(97 + i % 26), i % 7), i * 2 FROM n;
-- ok: 1000
CREATE TABLE k (id INT PRIMARY KEY, a INT, note CHAR(3));
INSERT INTO k SELECT id, IF(id = 20, NULL, id % 4), 'x' FROM t WHERE id <= 20;
-- ok: 20
ANALYZE TABLE t, k;
-- Table | Op | Msg_type | Msg_text
-- test.t | analyze | status | OK
-- test.k | analyze | status | OK

# const, and the plans that need no rows.
EXPLAIN SELECT * FROM t WHERE u IN (10);
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | const | u | u | 4 | const | 1 | 100.00 | NULL
EXPLAIN SELECT * FROM t WHERE u = 11;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | no matching row in const table
EXPLAIN SELECT * FROM t WHERE id = 5 AND a = 6;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | Impossible WHERE noticed after reading const tables
EXPLAIN SELECT * FROM t WHERE a = b AND b = 5 AND a > 7;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | Impossible WHERE
EXPLAIN SELECT * FROM t WHERE c IS NULL;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | Impossible WHERE
EXPLAIN SELECT * FROM t LIMIT 0;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | Zero limit
EXPLAIN SELECT * FROM t HAVING 1 = 0;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | Impossible HAVING
EXPLAIN SELECT MIN(a), MAX(u) FROM t;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | Select tables optimized away
SELECT MIN(a), MAX(u) FROM t;
-- MIN(a) | MAX(u)
-- 1 | 2000
SELECT MIN(s), MAX(s) FROM t WHERE c = 2 AND s < 'm';
-- MIN(s) | MAX(s)
-- a0 | l6
EXPLAIN SELECT MAX(id) FROM t WHERE id < 0;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | No matching min/max row

# Lookups and ranges.
EXPLAIN SELECT * FROM t WHERE a = 5 OR a IS NULL;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | ref_or_null | a | a | 5 | const | 20 | 100.00 | Using index condition
EXPLAIN SELECT id FROM t WHERE a = 5 AND id > 500;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | range | PRIMARY,a | a | 9 | NULL | 5 | 100.00 | Using where; Using index
EXPLAIN FORMAT=TREE SELECT * FROM t WHERE (c = 1 AND s LIKE 'b%') OR (c = 2 AND s IN ('c2', 'd1'));
-- EXPLAIN
-- -> Index range scan on t using cs over (c = 1 AND 'b\0\0\0\0\0\0\0\0\0' <= s <= 'bÿÿÿÿÿÿÿÿÿ') OR (c = 2 AND s = 'c2') OR (c = 2 AND s = 'd1'), with index condition: (((t.c = 1) and (t.s like 'b%')) or ((t.c = 2) and (t.s in ('c2','d1'))))  (cost=18.4 rows=11)
--
EXPLAIN FORMAT=TREE SELECT a FROM t WHERE a NOT BETWEEN 2.5 AND 98.5;
-- EXPLAIN
-- -> Filter: (not((t.a between 2.5 and 98.5)))  (cost=13 rows=30)
--       -> Covering index range scan on t using a over (NULL < a < 3) OR (99 <= a)  (cost=13 rows=30)
--
EXPLAIN SELECT * FROM t WHERE a > 5;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | ALL | a | NULL | NULL | NULL | 1000 | 94.00 | Using where
EXPLAIN SELECT s FROM t WHERE s = 'a1';
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | index | NULL | cs | 17 | NULL | 1000 | 10.00 | Using where; Using index
# A string is compared with a number as a number, which is not the index's order.
EXPLAIN SELECT * FROM t WHERE c = 1 AND s = 0;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | ref | cs | cs | 4 | const | 200 | 10.00 | Using index condition

# A row comparison gives a range only on request.
EXPLAIN SELECT * FROM t WHERE (c, s) >= (4, 'y');
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | ALL | NULL | NULL | NULL | NULL | 1000 | 100.00 | Using where
SET optimizer_switch = 'row_ranges=on';
EXPLAIN SELECT * FROM t WHERE (c, s) >= (4, 'y');
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | range | cs | cs | 17 | NULL | 16 | 100.00 | Using index condition
SELECT COUNT(*) FROM t WHERE (c, s) >= (4, 'y');
-- COUNT(*)
-- 15
SET optimizer_switch = DEFAULT;

# Index merge.
EXPLAIN SELECT * FROM t WHERE a = 5 OR b = 5;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | index_merge | a,b | a,b | 5,5 | NULL | 37 | 100.00 | Using union(a,b); Using where
SELECT COUNT(*), SUM(u) FROM t WHERE a = 5 OR b = 5;
-- COUNT(*) | SUM(u)
-- 36 | 35334
EXPLAIN SELECT * FROM t WHERE a < 3 OR u < 9;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | index_merge | u,a | a,u | 5,4 | NULL | 24 | 100.00 | Using sort_union(a,u); Using where
EXPLAIN SELECT * FROM t WHERE a = 5 AND b = 5;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | index_merge | a,b | a,b | 5,5 | NULL | 1 | 100.00 | Using intersect(a,b); Using where
SELECT * FROM t WHERE a = 5 AND b = 5;
-- id | a | b | c | s | u
-- 5 | 5 | 5 | 0 | f5 | 10

# Order from an index.
EXPLAIN SELECT * FROM t ORDER BY u DESC LIMIT 3;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | index | NULL | u | 4 | NULL | 3 | 100.00 | Backward index scan
EXPLAIN SELECT * FROM t ORDER BY u;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | ALL | NULL | NULL | NULL | NULL | 1000 | 100.00 | Using filesort
EXPLAIN SELECT c, COUNT(*) FROM t GROUP BY c ORDER BY c DESC;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | index | cs | cs | 17 | NULL | 1000 | 100.00 | Backward index scan; Using index

# Loose index scan.
EXPLAIN SELECT c, MIN(s), MAX(s) FROM t WHERE s > 'b' AND s < 'y' GROUP BY c;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | range | cs | cs | 17 | NULL | 6 | 100.00 | Using where; Using index for group-by
FLUSH STATUS;
SELECT c, MIN(s), MAX(s) FROM t WHERE s > 'b' AND s < 'y' GROUP BY c;
-- c | MIN(s) | MAX(s)
-- 0 | b0 | x6
-- 1 | b0 | x6
-- 2 | b0 | x6
-- 3 | b0 | x6
-- 4 | b0 | x6
SHOW STATUS WHERE Variable_name IN ('Handler_read_key', 'Handler_read_next', 'Select_range');
-- Variable_name | Value
-- Handler_read_key | 21
-- Handler_read_next | 0
-- Select_range | 1
EXPLAIN SELECT COUNT(DISTINCT c) FROM t;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | range | cs | cs | 4 | NULL | 6 | 100.00 | Using index for group-by

# Dives stop at eq_range_index_dive_limit, and averages take over.
EXPLAIN SELECT * FROM t WHERE a IN (500, 600, 700);
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | range | a | a | 5 | NULL | 3 | 100.00 | Using index condition
SET eq_range_index_dive_limit = 3;
EXPLAIN SELECT * FROM t WHERE a IN (500, 600, 700);
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | range | a | a | 5 | NULL | 30 | 100.00 | Using index condition

# Functional and invisible indexes.
CREATE INDEX sum ON t ((a + 1));
EXPLAIN SELECT * FROM t WHERE a + 1 = 6;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | ref | sum | sum | 9 | const | 10 | 100.00 | NULL
SELECT COUNT(*) FROM t WHERE a + 1 = 6;
-- COUNT(*)
-- 10
SELECT COUNT(*) FROM t WHERE a + 2 = 2;
-- COUNT(*)
-- 0
ALTER TABLE t ALTER INDEX b INVISIBLE;
EXPLAIN SELECT * FROM t WHERE b = 1;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | ALL | NULL | NULL | NULL | NULL | 1000 | 10.00 | Using where
SET optimizer_switch = 'use_invisible_indexes=on';
EXPLAIN SELECT * FROM t WHERE b = 1;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | ref | b | b | 5 | const | 28 | 100.00 | NULL

# Changes.
EXPLAIN UPDATE t SET b = 0 WHERE id = 5;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | UPDATE | t | NULL | range | PRIMARY | PRIMARY | 4 | const | 1 | 100.00 | Using where
EXPLAIN DELETE FROM t WHERE a = 5 ORDER BY s LIMIT 2;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | DELETE | t | NULL | range | a | a | 5 | const | 10 | 100.00 | Using where; Using filesort
EXPLAIN REPLACE INTO k SELECT id, a, 'y' FROM t WHERE id < 3;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | REPLACE | k | NULL | ALL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
-- 1 | SIMPLE | t | NULL | range | PRIMARY | PRIMARY | 4 | NULL | 2 | 100.00 | Using where
EXPLAIN FORMAT=TREE UPDATE k SET a = (SELECT MAX(a) FROM t) WHERE id < 3;
-- EXPLAIN
-- -> Update k
--       -> Filter: (k.id < 3)  (cost=2.81 rows=2)
--           -> Index range scan on k using PRIMARY over (id < 3)  (cost=2.81 rows=2)
--       -> Select #2 (subquery in value; run only once)
--           -> Aggregate: max(t.a)  (cost=0 rows=1)
--               -> First row of each index probe  (cost=0 rows=1)
--                   -> Filter: (t.a is not null)  (cost=0 rows=1)
--                       -> Covering index range scan on t using a over (NULL < a) (reverse)  (cost=0 rows=1)
--
EXPLAIN ANALYZE DELETE FROM t;
-- error 1235: This version of MySQL doesn't yet support 'EXPLAIN ANALYZE of a statement that has effects'
