CREATE TABLE t (id INT PRIMARY KEY, v INT);
CREATE TABLE audit (id INT AUTO_INCREMENT PRIMARY KEY, v INT);
INSERT INTO t VALUES (1, 10), (2, 20), (3, NULL);
-- ok: 3
DELIMITER //
CREATE FUNCTION half(n INT) RETURNS DECIMAL(5,1) DETERMINISTIC RETURN n / 2//
CREATE FUNCTION total_below(top INT) RETURNS INT READS SQL DATA RETURN (SELECT SUM(v) FROM t WHERE id < top)//
SELECT id, half(v), test.total_below(id) AS below FROM t WHERE half(id) < 9 ORDER BY half(v) DESC//
-- id | half(v) | below
-- 2 | 10.0 | 10
-- 1 | 5.0 | NULL
-- 3 | NULL | 30
CREATE VIEW halves AS SELECT half(id) AS h FROM t//
SELECT SUM(h) FROM halves//
-- SUM(h)
-- 3.0

CREATE FUNCTION noted(n INT) RETURNS INT BEGIN INSERT INTO audit (v) VALUES (n); RETURN n; END//
-- error 1418: This function has none of DETERMINISTIC, NO SQL, or READS SQL DATA in its declaration and binary logging is enabled (you *might* want to use the less safe log_bin_trust_function_creators variable)
SET GLOBAL log_bin_trust_function_creators = ON//
CREATE FUNCTION noted(n INT) RETURNS INT BEGIN INSERT INTO audit (v) VALUES (n); RETURN n; END//

# What a function wrote is undone with the statement that called it.
INSERT INTO t VALUES (noted(4), 0), (noted(1), 0)//
-- error 1062: Duplicate entry '1' for key 't.PRIMARY'
SELECT noted(5), LAST_INSERT_ID()//
-- noted(5) | LAST_INSERT_ID()
-- 5 | 0
SELECT v FROM audit//
-- v
-- 5
SELECT noted(v) FROM audit//
-- error 1442: Can't update table 'audit' in stored function/trigger because it is already used by statement which invoked this stored function/trigger.

CREATE FUNCTION forever(n INT) RETURNS INT RETURN forever(n)//
SELECT forever(1)//
-- error 1424: Recursive stored functions and triggers are not allowed.
CREATE FUNCTION maybe(n INT) RETURNS CHAR(2) CHARSET latin1 IF n > 0 THEN RETURN n; END IF//
SELECT maybe(0)//
-- error 1321: FUNCTION maybe ended without RETURN
SELECT maybe(100)//
-- error 1406: Data too long for column 'maybe' at row 1
CREATE FUNCTION bad() RETURNS INT BEGIN END//
-- error 1320: No RETURN found in FUNCTION test.bad
CREATE FUNCTION bad() RETURNS INT BEGIN SELECT 1; RETURN 1; END//
-- error 1415: Not allowed to return a result set from a function
CREATE FUNCTION bad() RETURNS INT BEGIN COMMIT; RETURN 1; END//
-- error 1422: Explicit or implicit commit is not allowed in stored function or trigger.
SHOW CREATE FUNCTION maybe//
-- Function | sql_mode | Create Function | character_set_client | collation_connection | Database Collation
-- maybe | ONLY_FULL_GROUP_BY,STRICT_TRANS_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION | CREATE DEFINER=`root`@`localhost` FUNCTION `maybe`(n INT) RETURNS char(2) CHARSET latin1
--   IF n > 0 THEN RETURN n; END IF | utf8mb4 | utf8mb4_0900_ai_ci | utf8mb4_0900_ai_ci
SELECT routine_name, data_type, is_deterministic, sql_data_access FROM information_schema.routines WHERE routine_schema = 'test' ORDER BY 1//
-- ROUTINE_NAME | DATA_TYPE | IS_DETERMINISTIC | SQL_DATA_ACCESS
-- forever | int | NO | CONTAINS SQL
-- half | decimal | YES | CONTAINS SQL
-- maybe | char | NO | CONTAINS SQL
-- noted | int | NO | CONTAINS SQL
-- total_below | int | NO | READS SQL DATA
DROP FUNCTION half//
SELECT * FROM halves//
-- error 1356: View 'test.halves' references invalid table(s) or column(s) or function(s) or definer/invoker of view lack rights to use them
