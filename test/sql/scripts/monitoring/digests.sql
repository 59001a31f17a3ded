# Statements are counted by database and digest.
CREATE TABLE t (id INT PRIMARY KEY, name VARCHAR(10));
TRUNCATE performance_schema.events_statements_summary_by_digest;
INSERT INTO t VALUES (1, 'c'), (2, 'b');
-- ok: 2
INSERT INTO t VALUES (3, 'a'), (4, NULL), (5, 'e');
-- ok: 3
INSERT INTO t VALUES (1, 'x'), (6, 'y');
-- error 1062: Duplicate entry '1' for key 't.PRIMARY'
SELECT name FROM t WHERE id = 1;
-- name
-- c
select name   from t where id = 99;
-- name
SELECT id FROM t WHERE name < 'c' ORDER BY name;
-- id
-- 3
-- 2
DO 1 / 0;
SELECT SCHEMA_NAME, DIGEST_TEXT, COUNT_STAR, SUM_ERRORS, SUM_WARNINGS, SUM_ROWS_AFFECTED, SUM_ROWS_SENT, SUM_ROWS_EXAMINED, SUM_SORT_ROWS, SUM_NO_INDEX_USED
FROM performance_schema.events_statements_summary_by_digest ORDER BY DIGEST_TEXT;
-- SCHEMA_NAME | DIGEST_TEXT | COUNT_STAR | SUM_ERRORS | SUM_WARNINGS | SUM_ROWS_AFFECTED | SUM_ROWS_SENT | SUM_ROWS_EXAMINED | SUM_SORT_ROWS | SUM_NO_INDEX_USED
-- test | DO ? / ? | 1 | 0 | 1 | 0 | 0 | 0 | 0 | 0
-- test | INSERT INTO `t` VALUES (...) /* , ... */ | 3 | 1 | 0 | 5 | 0 | 0 | 0 | 0
-- test | SELECT `id` FROM `t` WHERE `name` < ? ORDER BY `name` | 1 | 0 | 0 | 0 | 2 | 5 | 2 | 1
-- test | SELECT `name` FROM `t` WHERE `id` = ? | 2 | 0 | 0 | 0 | 1 | 1 | 0 | 0
SELECT DIGEST = SHA2(DIGEST_TEXT, 256) AS digest, QUERY_SAMPLE_TEXT, FIRST_SEEN <= LAST_SEEN AS seen,
  0 < MIN_TIMER_WAIT AND MIN_TIMER_WAIT <= QUANTILE_95 AND QUANTILE_95 <= MAX_TIMER_WAIT AS times
FROM performance_schema.events_statements_summary_by_digest WHERE DIGEST_TEXT LIKE 'DO%';
-- digest | QUERY_SAMPLE_TEXT | seen | times
-- 1 | DO 1 / 0 | 1 | 1

# A cached plan is counted anew after the table is emptied.
TRUNCATE performance_schema.events_statements_summary_by_digest;
SELECT name FROM t WHERE id = 2;
-- name
-- b
SELECT DIGEST_TEXT, COUNT_STAR FROM performance_schema.events_statements_summary_by_digest;
-- DIGEST_TEXT | COUNT_STAR
-- SELECT `name` FROM `t` WHERE `id` = ? | 1
FLUSH SLOW LOGS;
