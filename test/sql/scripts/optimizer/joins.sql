# Join orders, semi-joins and hints.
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

EXPLAIN SELECT * FROM t JOIN k ON t.a = k.a;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | k | NULL | ALL | NULL | NULL | NULL | NULL | 20 | 100.00 | Using where
-- 1 | SIMPLE | t | NULL | ref | a | a | 5 | test.k.a | 10 | 100.00 | NULL
EXPLAIN SELECT * FROM t JOIN k ON t.a = k.id WHERE k.id = 3;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | k | NULL | const | PRIMARY | PRIMARY | 4 | const | 1 | 100.00 | NULL
-- 1 | SIMPLE | t | NULL | ref | a | a | 5 | const | 10 | 100.00 | NULL
EXPLAIN FORMAT=TREE SELECT t.id FROM t JOIN k ON t.s = k.note;
-- EXPLAIN
-- -> Inner hash join (t.s = k.note)  (cost=4010 rows=2000)
--       -> Covering index scan on t using cs  (cost=200 rows=1000)
--       -> Hash
--           -> Table scan on k  (cost=5 rows=20)
--
EXPLAIN SELECT * FROM k JOIN t ON t.id < k.id;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | k | NULL | ALL | PRIMARY | NULL | NULL | NULL | 20 | 100.00 | NULL
-- 1 | SIMPLE | t | NULL | ALL | PRIMARY | NULL | NULL | NULL | 1000 | 33.33 | Range checked for each record (index map: 0x1)
SELECT COUNT(*) FROM k JOIN t ON t.id < k.id;
-- COUNT(*)
-- 190

# A WHERE that rejects NULL makes an outer join inner.
EXPLAIN SELECT k.id FROM k LEFT JOIN t ON t.id = k.a WHERE t.u < 5;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | range | PRIMARY,u | u | 4 | NULL | 2 | 100.00 | Using where; Using index
-- 1 | SIMPLE | k | NULL | ALL | NULL | NULL | NULL | NULL | 20 | 10.00 | Using where; Using join buffer (hash join)
SHOW WARNINGS;
-- Level | Code | Message
-- Note | 1003 | /* select#1 */ select `test`.`k`.`id` AS `id` from `test`.`k` join `test`.`t` where ((`test`.`k`.`a` = `test`.`t`.`id`) and (`test`.`t`.`u` < 5))
EXPLAIN SELECT k.id FROM k LEFT JOIN t ON t.a = k.a WHERE t.id IS NULL;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | k | NULL | ALL | NULL | NULL | NULL | NULL | 20 | 100.00 | NULL
-- 1 | SIMPLE | t | NULL | ref | a | a | 5 | test.k.a | 10 | 10.00 | Using where; Not exists; Using index

# Derived tables: merged, keyed, and of one row.
EXPLAIN SELECT * FROM (SELECT * FROM t WHERE a = 5) d WHERE c = 0;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | ref | a,cs | a | 5 | const | 10 | 20.00 | Using where
EXPLAIN SELECT * FROM k JOIN (SELECT b, COUNT(*) n FROM t GROUP BY b) d ON d.b = k.a;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | PRIMARY | k | NULL | ALL | NULL | NULL | NULL | NULL | 20 | 100.00 | Using where
-- 1 | PRIMARY | <derived2> | NULL | ref | <auto_key0> | <auto_key0> | 5 | test.k.a | 10 | 100.00 | NULL
-- 2 | DERIVED | t | NULL | index | b | b | 5 | NULL | 1000 | 100.00 | Using index
EXPLAIN SELECT * FROM t JOIN (SELECT MAX(a) m FROM k) d ON t.id = d.m;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | PRIMARY | <derived2> | NULL | system | NULL | NULL | NULL | NULL | 1 | 100.00 | NULL
-- 1 | PRIMARY | t | NULL | const | PRIMARY | PRIMARY | 4 | const | 1 | 100.00 | NULL
-- 2 | DERIVED | k | NULL | ALL | NULL | NULL | NULL | NULL | 20 | 100.00 | NULL

# Each semi-join strategy gives the same rows.
EXPLAIN SELECT id FROM k WHERE id IN (SELECT /*+ SEMIJOIN(FIRSTMATCH) */ a FROM t WHERE a < 4);
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | k | NULL | index | PRIMARY | PRIMARY | 4 | NULL | 20 | 100.00 | Using index
-- 1 | SIMPLE | t | NULL | ref | a | a | 5 | test.k.id | 10 | 100.00 | Using where; Using index; FirstMatch(k)
EXPLAIN SELECT id FROM k WHERE id IN (SELECT /*+ SEMIJOIN(MATERIALIZATION) */ a FROM t WHERE a < 4);
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | k | NULL | index | PRIMARY | PRIMARY | 4 | NULL | 20 | 100.00 | Using where; Using index
-- 1 | SIMPLE | <subquery2> | NULL | eq_ref | <auto_key> | <auto_key> | 5 | test.k.id | 1 | 100.00 | NULL
-- 2 | MATERIALIZED | t | NULL | range | a | a | 5 | NULL | 30 | 100.00 | Using where; Using index
EXPLAIN SELECT /*+ JOIN_PREFIX(t@sub) */ id FROM k WHERE id IN (SELECT /*+ QB_NAME(sub) SEMIJOIN(LOOSESCAN) */ a FROM t WHERE a < 4);
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | range | a | a | 5 | NULL | 30 | 10.00 | Using where; Using index; LooseScan
-- 1 | SIMPLE | k | NULL | eq_ref | PRIMARY | PRIMARY | 4 | test.t.a | 1 | 100.00 | Using index
EXPLAIN SELECT id FROM k WHERE id IN (SELECT /*+ SEMIJOIN(DUPSWEEDOUT) */ a FROM t WHERE a < 4);
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | range | a | a | 5 | NULL | 30 | 100.00 | Using where; Using index; Start temporary
-- 1 | SIMPLE | k | NULL | eq_ref | PRIMARY | PRIMARY | 4 | test.t.a | 1 | 100.00 | Using index; End temporary
SELECT id FROM k WHERE id IN (SELECT /*+ SEMIJOIN(DUPSWEEDOUT) */ a FROM t WHERE a < 4);
-- id
-- 1
-- 2
-- 3
EXPLAIN SELECT id FROM k WHERE NOT EXISTS (SELECT * FROM t WHERE t.a = k.a);
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | k | NULL | ALL | NULL | NULL | NULL | NULL | 20 | 100.00 | NULL
-- 1 | SIMPLE | t | NULL | ref | a | a | 5 | test.k.a | 10 | 100.00 | Not exists; Using index
EXPLAIN SELECT id FROM k WHERE a NOT IN (SELECT /*+ SUBQUERY(INTOEXISTS) */ id FROM t);
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | PRIMARY | k | NULL | ALL | NULL | NULL | NULL | NULL | 20 | 100.00 | Using where
-- 2 | DEPENDENT SUBQUERY | t | NULL | unique_subquery | PRIMARY | PRIMARY | 4 | func | 1 | 100.00 | Using index; Full scan on NULL key
SELECT id FROM k WHERE a NOT IN (SELECT /*+ SUBQUERY(INTOEXISTS) */ id FROM t);
-- id
-- 4
-- 8
-- 12
-- 16
EXPLAIN SELECT id FROM k WHERE a NOT IN (SELECT /*+ SUBQUERY(MATERIALIZATION) */ id FROM t);
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | PRIMARY | k | NULL | ALL | NULL | NULL | NULL | NULL | 20 | 100.00 | Using where
-- 2 | SUBQUERY | t | NULL | index | PRIMARY | u | 4 | NULL | 1000 | 100.00 | Using index

# Hints.
EXPLAIN SELECT /*+ JOIN_ORDER(t, k) */ * FROM k JOIN t ON t.a = k.a;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | ALL | a | NULL | NULL | NULL | 1000 | 100.00 | NULL
-- 1 | SIMPLE | k | NULL | ALL | NULL | NULL | NULL | NULL | 20 | 10.00 | Using where; Using join buffer (hash join)
EXPLAIN SELECT STRAIGHT_JOIN * FROM t JOIN k ON t.a = k.a;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | ALL | a | NULL | NULL | NULL | 1000 | 100.00 | NULL
-- 1 | SIMPLE | k | NULL | ALL | NULL | NULL | NULL | NULL | 20 | 10.00 | Using where; Using join buffer (hash join)
EXPLAIN SELECT /*+ JOIN_ORDER(t, k) */ * FROM k LEFT JOIN t ON t.a = k.a;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | k | NULL | ALL | NULL | NULL | NULL | NULL | 20 | 100.00 | NULL
-- 1 | SIMPLE | t | NULL | ref | a | a | 5 | test.k.a | 10 | 100.00 | NULL
EXPLAIN SELECT /*+ NO_INDEX(t a) NO_BNL(t, k) */ * FROM k JOIN t ON t.a = k.a;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | k | NULL | ALL | NULL | NULL | NULL | NULL | 20 | 100.00 | NULL
-- 1 | SIMPLE | t | NULL | ALL | NULL | NULL | NULL | NULL | 1000 | 10.00 | Using where
EXPLAIN SELECT /*+ INDEX(t a) NO_ICP(t) */ * FROM t WHERE a > 5;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | range | a | a | 5 | NULL | 940 | 100.00 | Using where
EXPLAIN SELECT * FROM t IGNORE INDEX FOR ORDER BY (u) ORDER BY u LIMIT 1;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | ALL | NULL | NULL | NULL | NULL | 1000 | 100.00 | Using filesort
SELECT /*+ INDEX(nobody a) NO_INDEX(t nothing) BKA(t) */ id FROM t WHERE id = 1;
-- id
-- 1
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 3128 | Unresolved name `nobody`@`select#1` for INDEX hint
-- Warning | 3128 | Unresolved name `t`@`select#1` `nothing` for NO_INDEX hint
-- Warning | 1235 | This version of MySQL doesn't yet support 'the BKA hint'

EXPLAIN SELECT a FROM k UNION SELECT (SELECT MAX(id) FROM t WHERE t.a = k.a) FROM k ORDER BY 1;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | PRIMARY | k | NULL | ALL | NULL | NULL | NULL | NULL | 20 | 100.00 | NULL
-- 2 | UNION | k | NULL | ALL | NULL | NULL | NULL | NULL | 20 | 100.00 | NULL
-- 3 | DEPENDENT SUBQUERY | t | NULL | ref | a | a | 5 | test.k.a | 10 | 100.00 | Using index
-- NULL | UNION RESULT | <union1,2> | NULL | ALL | NULL | NULL | NULL | NULL | NULL | NULL | Using temporary; Using filesort
EXPLAIN FORMAT=JSON SELECT k.note FROM k JOIN t ON t.a = k.a WHERE t.b > 30 ORDER BY k.note;
-- EXPLAIN
-- {
--     "query_block": {
--       "select_id": 1,
--       "cost_info": {
--         "query_cost": "245.00"
--       },
--       "ordering_operation": {
--         "using_filesort": true,
--         "nested_loop": [
--           {
--             "table": {
--               "table_name": "k",
--               "access_type": "ALL",
--               "rows_examined_per_scan": 20,
--               "rows_produced_per_join": 20,
--               "filtered": "100.00",
--               "cost_info": {
--                 "read_cost": "1.00",
--                 "eval_cost": "4.00",
--                 "prefix_cost": "5.00",
--                 "data_read_per_join": "360"
--               },
--               "used_columns": [
--                 "a",
--                 "note"
--               ],
--               "attached_condition": "(`test`.`k`.`a` is not null)"
--             }
--           },
--           {
--             "table": {
--               "table_name": "t",
--               "access_type": "ref",
--               "possible_keys": [
--                 "a",
--                 "b"
--               ],
--               "key": "a",
--               "used_key_parts": [
--                 "a"
--               ],
--               "key_length": "5",
--               "ref": [
--                 "test.k.a"
--               ],
--               "rows_examined_per_scan": 10,
--               "rows_produced_per_join": 32,
--               "filtered": "16.20",
--               "cost_info": {
--                 "read_cost": "233.52",
--                 "eval_cost": "6.48",
--                 "prefix_cost": "245.00",
--                 "data_read_per_join": "324"
--               },
--               "used_columns": [
--                 "a",
--                 "b"
--               ],
--               "attached_condition": "(`test`.`t`.`b` > 30)"
--             }
--           }
--         ]
--       }
--     }
--   }
