CREATE TABLE t (id INT PRIMARY KEY, v INT);
CREATE TABLE audit (id INT AUTO_INCREMENT PRIMARY KEY, v INT);
INSERT INTO t VALUES (1, 10), (2, 20), (3, NULL);
DELIMITER //
CREATE FUNCTION half(n INT) RETURNS DECIMAL(5,1) DETERMINISTIC RETURN n / 2//
CREATE FUNCTION total_below(top INT) RETURNS INT READS SQL DATA RETURN (SELECT SUM(v) FROM t WHERE id < top)//
SELECT id, half(v), test.total_below(id) AS below FROM t WHERE half(id) < 9 ORDER BY half(v) DESC//
CREATE VIEW halves AS SELECT half(id) AS h FROM t//
SELECT SUM(h) FROM halves//

CREATE FUNCTION noted(n INT) RETURNS INT BEGIN INSERT INTO audit (v) VALUES (n); RETURN n; END//
SET GLOBAL log_bin_trust_function_creators = ON//
CREATE FUNCTION noted(n INT) RETURNS INT BEGIN INSERT INTO audit (v) VALUES (n); RETURN n; END//

# What a function wrote is undone with the statement that called it.
INSERT INTO t VALUES (noted(4), 0), (noted(1), 0)//
SELECT noted(5), LAST_INSERT_ID()//
SELECT v FROM audit//
SELECT noted(v) FROM audit//

CREATE FUNCTION forever(n INT) RETURNS INT RETURN forever(n)//
SELECT forever(1)//
CREATE FUNCTION maybe(n INT) RETURNS CHAR(2) CHARSET latin1 IF n > 0 THEN RETURN n; END IF//
SELECT maybe(0)//
SELECT maybe(100)//
CREATE FUNCTION bad() RETURNS INT BEGIN END//
CREATE FUNCTION bad() RETURNS INT BEGIN SELECT 1; RETURN 1; END//
CREATE FUNCTION bad() RETURNS INT BEGIN COMMIT; RETURN 1; END//
SHOW CREATE FUNCTION maybe//
SELECT routine_name, data_type, is_deterministic, sql_data_access FROM information_schema.routines WHERE routine_schema = 'test' ORDER BY 1//
DROP FUNCTION half//
SELECT * FROM halves//
