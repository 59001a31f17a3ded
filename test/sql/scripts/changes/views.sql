CREATE TABLE t (id INT PRIMARY KEY, v INT DEFAULT 1);
CREATE TABLE u (id INT PRIMARY KEY, w INT);
INSERT INTO t VALUES (1, 1), (2, 20);
-- ok: 2
INSERT INTO u VALUES (1, 100);
-- ok: 1

CREATE VIEW small AS SELECT id AS k, v FROM t WHERE v < 10;
INSERT INTO small VALUES (3, 30);
-- ok: 1
UPDATE small SET v = v + 1;
-- ok: 1
DELETE FROM small WHERE k = 2;
SELECT * FROM small;
-- k | v
-- 1 | 2

# CASCADED holds a row to the views below too.
CREATE VIEW positive_local AS SELECT * FROM small WHERE v > 0 WITH LOCAL CHECK OPTION;
CREATE VIEW positive AS SELECT * FROM small WHERE v > 0 WITH CHECK OPTION;
INSERT INTO positive_local VALUES (4, 0);
-- error 1369: CHECK OPTION failed 'test.positive_local'
INSERT INTO positive_local VALUES (4, 40);
-- ok: 1
INSERT INTO positive VALUES (5, 50);
-- error 1369: CHECK OPTION failed 'test.positive'
UPDATE positive SET v = 50;
-- error 1369: CHECK OPTION failed 'test.positive'

CREATE VIEW computed AS SELECT id, v + 1 AS next FROM t;
UPDATE computed SET next = 1;
-- error 1348: Column 'next' is not updatable
INSERT INTO computed (id) VALUES (9);
-- error 1471: The target table computed of the INSERT is not insertable-into
CREATE VIEW total AS SELECT SUM(v) AS s FROM t;
DELETE FROM total;
-- error 1288: The target table total of the DELETE is not updatable

CREATE VIEW joined AS SELECT t.id, v, w FROM t JOIN u USING (id);
UPDATE joined SET w = w + v;
-- ok: 1
UPDATE joined SET w = 0, v = 0;
-- error 1393: Can not modify more than one base table through a join view 'test.joined'
DELETE FROM joined;
-- error 1395: Can not delete from join view 'test.joined'
SELECT * FROM joined;
-- id | v | w
-- 1 | 2 | 102

# A view keeps the columns that it was made with.
CREATE VIEW everything AS SELECT * FROM u;
ALTER TABLE u ADD COLUMN extra INT;
SELECT * FROM everything;
-- id | w
-- 1 | 102
CREATE VIEW pairs AS SELECT v, w FROM t, u WHERE v = 2;
ALTER TABLE u ADD COLUMN v INT;
SELECT * FROM pairs;
-- v | w
-- 2 | 102
DROP TABLE u;
SELECT * FROM everything;
-- error 1356: View 'test.everything' references invalid table(s) or column(s) or function(s) or definer/invoker of view lack rights to use them
