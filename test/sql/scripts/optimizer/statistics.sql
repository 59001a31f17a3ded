# Histograms, hypothetical indexes, and the tables of statistics and costs.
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

ANALYZE TABLE k UPDATE HISTOGRAM ON a, id, missing;
-- Table | Op | Msg_type | Msg_text
-- test.k | histogram | status | Histogram statistics created for column 'a'.
-- test.k | histogram | Error | The column 'id' is covered by a single-part unique index.
-- test.k | histogram | Error | The column 'missing' does not exist.
SELECT COLUMN_NAME, HISTOGRAM->'$.buckets', HISTOGRAM->'$."null-values"' FROM information_schema.COLUMN_STATISTICS;
-- COLUMN_NAME | HISTOGRAM->'$.buckets' | HISTOGRAM->'$."null-values"'
-- a | [[0, 0.2], [1, 0.45], [2, 0.7], [3, 0.95]] | 0.05
EXPLAIN SELECT * FROM k WHERE a = 1;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | k | NULL | ALL | NULL | NULL | NULL | NULL | 20 | 25.00 | Using where
EXPLAIN SELECT * FROM k WHERE a IS NULL OR a >= 2;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | k | NULL | ALL | NULL | NULL | NULL | NULL | 20 | 55.00 | Using where
ANALYZE TABLE k UPDATE HISTOGRAM ON a WITH 0 BUCKETS;
-- error 1690: Number of buckets value is out of range in 'ANALYZE TABLE'
ANALYZE TABLE t UPDATE HISTOGRAM ON b WITH 4 BUCKETS;
-- Table | Op | Msg_type | Msg_text
-- test.t | histogram | status | Histogram statistics created for column 'b'.
SELECT HISTOGRAM->'$.buckets' FROM information_schema.COLUMN_STATISTICS WHERE TABLE_NAME = 't';
-- HISTOGRAM->'$.buckets'
-- [[0, 9, 0.271, 10], [10, 18, 0.514, 9], [19, 27, 0.757, 9], [28, 36, 1.0, 9]]
EXPLAIN SELECT * FROM t IGNORE INDEX (b) WHERE b BETWEEN 5 AND 14;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | ALL | NULL | NULL | NULL | NULL | 1000 | 27.05 | Using where
# A histogram follows a renamed table, and ends with its column's type.
RENAME TABLE k TO k2;
ALTER TABLE t MODIFY b BIGINT;
-- ok: 1000
SELECT TABLE_NAME, COLUMN_NAME FROM information_schema.COLUMN_STATISTICS;
-- TABLE_NAME | COLUMN_NAME
-- k2 | a
ANALYZE TABLE k2 DROP HISTOGRAM ON a, note;
-- Table | Op | Msg_type | Msg_text
-- test.k2 | histogram | status | Histogram statistics removed for column 'a'.
-- test.k2 | histogram | Error | No histogram statistics found for column 'note'.

CREATE HYPOTHETICAL INDEX a ON t (s);
-- error 1061: Duplicate key name 'a'
CREATE HYPOTHETICAL INDEX h ON t (missing);
-- error 1072: Key column 'missing' doesn't exist in table
CREATE HYPOTHETICAL INDEX h ON t (s);
CREATE HYPOTHETICAL INDEX h ON k2 (a);
SELECT * FROM information_schema.HYPOTHETICAL_INDEXES;
-- TABLE_SCHEMA | TABLE_NAME | INDEX_NAME | NON_UNIQUE | COLUMN_NAMES
-- test | t | h | 1 | s
-- test | k2 | h | 1 | a
EXPLAIN SELECT * FROM t WHERE s = 'a0';
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | ref | h | h | 13 | const | 5 | 100.00 | NULL
SELECT COUNT(u) FROM t WHERE s = 'a0';
-- COUNT(u)
-- 5
# connection other
EXPLAIN SELECT * FROM t WHERE s = 'a0';
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | ALL | NULL | NULL | NULL | NULL | 1000 | 10.00 | Using where
# connection main
DROP HYPOTHETICAL INDEX h;
-- error 1052: Hypothetical index 'h' is ambiguous: name its table with ON
DROP HYPOTHETICAL INDEX h ON t;
DROP HYPOTHETICAL INDEX h ON t;
-- error 1091: Can't DROP 'h'; check that column/key exists

SELECT index_name, stat_name, stat_value, stat_description FROM mysql.innodb_index_stats
  WHERE table_name = 't' AND index_name IN ('cs', 'u') AND stat_name LIKE 'n_diff%';
-- index_name | stat_name | stat_value | stat_description
-- cs | n_diff_pfx01 | 5 | c
-- cs | n_diff_pfx02 | 910 | c,s
-- cs | n_diff_pfx03 | 1000 | c,s,id
-- u | n_diff_pfx01 | 1000 | u
UPDATE mysql.innodb_table_stats SET n_rows = 5000, clustered_index_size = 40 WHERE table_name = 'k2';
-- ok: 1
EXPLAIN SELECT * FROM k2;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | k2 | NULL | ALL | NULL | NULL | NULL | NULL | 20 | 100.00 | NULL
FLUSH TABLE k2;
EXPLAIN SELECT * FROM k2;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | k2 | NULL | ALL | NULL | NULL | NULL | NULL | 5000 | 100.00 | NULL
ANALYZE TABLE k2;
-- Table | Op | Msg_type | Msg_text
-- test.k2 | analyze | status | OK
SELECT n_rows, clustered_index_size FROM mysql.innodb_table_stats WHERE table_name = 'k2';
-- n_rows | clustered_index_size
-- 20 | 1
INSERT INTO mysql.innodb_table_stats VALUES ('test', 'k2', NOW(), 1, 1, 1);
-- error 1062: Duplicate entry 'test-k2' for key 'innodb_table_stats.PRIMARY'

SELECT cost_name, cost_value, default_value FROM mysql.server_cost;
-- cost_name | cost_value | default_value
-- disk_temptable_create_cost | NULL | 40
-- disk_temptable_row_cost | NULL | 1
-- key_compare_cost | NULL | 0.1
-- memory_temptable_create_cost | NULL | 2
-- memory_temptable_row_cost | NULL | 0.2
-- row_evaluate_cost | NULL | 0.2
INSERT INTO mysql.engine_cost (engine_name, device_type, cost_name, cost_value) VALUES ('InnoDB', 0, 'memory_block_read_cost', 0.25);
-- ok: 1
UPDATE mysql.server_cost SET cost_value = 0.5 WHERE cost_name = 'row_evaluate_cost';
-- ok: 1
EXPLAIN FORMAT=TREE SELECT * FROM k2;
-- EXPLAIN
-- -> Table scan on k2  (cost=5 rows=20)
--
FLUSH OPTIMIZER_COSTS;
EXPLAIN FORMAT=TREE SELECT * FROM k2;
-- EXPLAIN
-- -> Table scan on k2  (cost=10.3 rows=20)
--
DELETE FROM mysql.engine_cost WHERE engine_name = 'InnoDB';
-- ok: 1
UPDATE mysql.server_cost SET cost_value = NULL;
-- ok: 1
FLUSH OPTIMIZER_COSTS;
EXPLAIN FORMAT=TREE SELECT * FROM k2;
-- EXPLAIN
-- -> Table scan on k2  (cost=5 rows=20)
--
