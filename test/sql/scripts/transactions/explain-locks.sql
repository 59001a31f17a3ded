CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(10), note TEXT, UNIQUE KEY (name));
INSERT INTO t VALUES (5, 'ann', ''), (10, 'bob', ''), (15, 'cy', '');
-- ok: 3, id 15

EXPLAIN FORMAT=LOCKS UPDATE t SET note = 'x' WHERE id = 7;
-- table | index | mode | interval | waits_for
-- t | NULL | IX | NULL | NULL
-- t | PRIMARY | X,GAP | (5, 10) | NULL
EXPLAIN FORMAT=LOCKS SELECT * FROM t WHERE id >= 5 AND id < 12 FOR UPDATE;
-- table | index | mode | interval | waits_for
-- t | NULL | IX | NULL | NULL
-- t | PRIMARY | X,REC_NOT_GAP | [5] | NULL
-- t | PRIMARY | X | (5, 10] | NULL
-- t | PRIMARY | X | (10, 15] | NULL
EXPLAIN FORMAT=LOCKS SELECT id FROM t WHERE name = 'bob' FOR SHARE;
-- table | index | mode | interval | waits_for
-- t | NULL | IS | NULL | NULL
-- t | name | S,REC_NOT_GAP | [('bob', 10)] | NULL
EXPLAIN FORMAT=LOCKS DELETE FROM t WHERE note = 'x';
-- table | index | mode | interval | waits_for
-- t | NULL | IX | NULL | NULL
-- t | PRIMARY | X | (-inf, 5] | NULL
-- t | PRIMARY | X | (5, 10] | NULL
-- t | PRIMARY | X | (10, 15] | NULL
-- t | PRIMARY | X | (15, +inf) | NULL
EXPLAIN FORMAT=LOCKS REPLACE INTO t VALUES (5, 'bob', '');
-- table | index | mode | interval | waits_for
-- t | NULL | IX | NULL | NULL
-- t | PRIMARY | X,REC_NOT_GAP | [5] | NULL
-- t | name | X | (('ann', 5), ('bob', 10)] | NULL
-- t | PRIMARY | X,REC_NOT_GAP | [10] | NULL
-- t | name | X | (('bob', 10), ('cy', 15)] | NULL
EXPLAIN FORMAT=LOCKS INSERT INTO t (name) VALUES ('ann');
-- table | index | mode | interval | waits_for
-- t | NULL | IX | NULL | NULL
-- t | name | S | (-inf, ('ann', 5)] | NULL
EXPLAIN FORMAT=LOCKS INSERT INTO t (name) VALUES (@name := 'dee');
-- table | index | mode | interval | waits_for
-- t | NULL | IX | NULL | NULL

# Nothing has changed: not the rows, the counter or the variable.
INSERT INTO t (name) VALUES (@name);
-- ok: 1, id 16
SELECT id, name FROM t ORDER BY id;
-- id | name
-- 5 | ann
-- 10 | bob
-- 15 | cy
-- 16 | NULL
