SET timestamp = 1700000000;
CREATE TABLE t (
  id INT PRIMARY KEY,
  price INT CHECK (price > 0),
  twice INT AS (price * 2) STORED,
  label VARCHAR(9) AS (CONCAT('#', twice)),
  fallback INT DEFAULT (id + 100),
  changed TIMESTAMP DEFAULT CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP,
  UNIQUE KEY (label));
INSERT INTO t (id, price) VALUES (1, 1), (2, NULL);
-- ok: 2
INSERT INTO t (id, price) VALUES (3, 0);
-- error 3819: Check constraint 't_chk_1' is violated.
INSERT INTO t (id, price) VALUES (3, 1);
-- error 1062: Duplicate entry '#2' for key 't.label'
INSERT INTO t (id, twice) VALUES (3, 1);
-- error 3105: The value specified for generated column 'twice' in table 't' is not allowed.
INSERT IGNORE INTO t (id, price, twice) VALUES (3, -1, DEFAULT);
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 3819 | Check constraint 't_chk_1' is violated.

# Only a row that changes is stamped.
SET timestamp = 1700000060;
UPDATE t SET price = price + 1;
-- ok: 1
UPDATE t SET price = -1;
-- error 3819: Check constraint 't_chk_1' is violated.
SELECT * FROM t;
-- id | price | twice | label | fallback | changed
-- 1 | 2 | 4 | #4 | 101 | 2023-11-14 22:14:20
-- 2 | NULL | NULL | NULL | 102 | 2023-11-14 22:13:20
SELECT id FROM t WHERE label = '#4';
-- id
-- 1
