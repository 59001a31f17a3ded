CREATE TABLE t (a INT NOT NULL, b VARCHAR(5));
INSERT INTO t VALUES (1, 'x');
-- ok: 1
# A star means the columns that the table had.
CREATE VIEW everything AS SELECT * FROM t WHERE b <> 'y' WITH CHECK OPTION;
ALTER TABLE t ADD c INT;
SELECT * FROM everything;
-- a | b
-- 1 | x
SHOW CREATE VIEW everything;
-- View | Create View | character_set_client | collation_connection
-- everything | CREATE ALGORITHM=UNDEFINED DEFINER=`root`@`localhost` SQL SECURITY DEFINER VIEW `everything` AS select `t`.`a` AS `a`,`t`.`b` AS `b` from `t` where (`t`.`b` <> 'y') WITH CASCADED CHECK OPTION | utf8mb4 | utf8mb4_0900_ai_ci
CREATE ALGORITHM=TEMPTABLE SQL SECURITY INVOKER VIEW counted (letter, total) AS SELECT b, COUNT(*) FROM t GROUP BY b;
SHOW CREATE TABLE counted;
-- View | Create View | character_set_client | collation_connection
-- counted | CREATE ALGORITHM=TEMPTABLE DEFINER=`root`@`localhost` SQL SECURITY INVOKER VIEW `counted` (`letter`,`total`) AS select `t`.`b` AS `b`,count(0) AS `COUNT(*)` from `t` group by `b` | utf8mb4 | utf8mb4_0900_ai_ci
DESCRIBE counted;
-- Field | Type | Null | Key | Default | Extra
-- letter | varchar(5) | YES |  | NULL |
-- total | bigint | NO |  | 0 |
SELECT TABLE_NAME, CHECK_OPTION, IS_UPDATABLE, SECURITY_TYPE FROM information_schema.VIEWS WHERE TABLE_SCHEMA = DATABASE();
-- TABLE_NAME | CHECK_OPTION | IS_UPDATABLE | SECURITY_TYPE
-- counted | NONE | NO | INVOKER
-- everything | CASCADED | YES | DEFINER
# A name made from an expression gives way to one that was chosen.
CREATE VIEW named AS SELECT 'a', a, '' FROM t;
SELECT * FROM named;
-- Name_exp_a | a | Name_exp_3
-- a | 1 |
# Mistakes.
CREATE VIEW t AS SELECT 1;
-- error 1050: Table 't' already exists
CREATE OR REPLACE VIEW t AS SELECT 1;
-- error 1347: 'test.t' is not VIEW
ALTER VIEW missing AS SELECT 1;
-- error 1146: Table 'test.missing' doesn't exist
CREATE VIEW v (x, y) AS SELECT 1;
-- error 1353: In definition of view, derived table or common table expression, SELECT list and column names list have different column counts
CREATE VIEW v AS SELECT a, a FROM t;
-- error 1060: Duplicate column name 'a'
CREATE VIEW v AS SELECT @x;
-- error 1351: View's SELECT contains a variable or parameter
CREATE VIEW v AS SELECT COUNT(*) FROM t WITH CHECK OPTION;
-- error 1368: CHECK OPTION on non-updatable view 'test.v'
CREATE TEMPORARY TABLE scratch (a INT);
CREATE VIEW v AS SELECT * FROM scratch;
-- error 1352: View's SELECT refers to a temporary table 'scratch'
CREATE VIEW outermost AS SELECT a FROM everything;
ALTER VIEW everything AS SELECT a FROM outermost;
-- error 1146: Table 'test.everything' doesn't exist
ALTER TABLE everything ADD d INT;
-- error 1347: 'test.everything' is not BASE TABLE
DROP TABLE everything;
-- error 1051: Unknown table 'test.everything'
DROP VIEW t;
-- error 1347: 'test.t' is not VIEW
DROP VIEW named, missing;
-- error 1051: Unknown table 'test.missing'
# A view outlives the table under it.
RENAME TABLE named TO renamed;
SHOW FULL TABLES;
-- Tables_in_test | Table_type
-- counted | VIEW
-- everything | VIEW
-- outermost | VIEW
-- renamed | VIEW
-- t | BASE TABLE
DROP TABLE t;
DESCRIBE everything;
-- error 1356: View 'test.everything' references invalid table(s) or column(s) or function(s) or definer/invoker of view lack rights to use them
DROP VIEW IF EXISTS everything, counted, renamed, outermost, missing;
SHOW TABLES;
-- Tables_in_test
CREATE VIEW blank AS SELECT * FROM (SELECT '') AS derived;
SELECT * FROM blank;
-- Name_exp_1
--
# A subquery's output gets no made-up alias, which could be too long for MySQL to read back.
CREATE VIEW nested AS SELECT (SELECT 1 + 1) AS two FROM (SELECT 2 + 2) AS d;
SELECT VIEW_DEFINITION FROM information_schema.VIEWS WHERE TABLE_NAME = 'nested';
-- VIEW_DEFINITION
-- select (select (1 + 1)) AS `two` from (select (2 + 2) AS `2 + 2`) `d`

# A common table expression hides a table only where it is in scope.
CREATE TEMPORARY TABLE passing (a INT);
CREATE VIEW hidden AS WITH passing AS (SELECT 1 AS a) SELECT a FROM passing;
CREATE VIEW within AS WITH passing AS (SELECT a FROM passing) SELECT a FROM passing;
-- error 1352: View's SELECT refers to a temporary table 'passing'
CREATE VIEW beside AS SELECT passing.a FROM passing, (WITH passing AS (SELECT 1) SELECT * FROM passing) d;
-- error 1352: View's SELECT refers to a temporary table 'passing'
