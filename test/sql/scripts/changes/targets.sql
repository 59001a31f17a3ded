CREATE TABLE stock (item INT PRIMARY KEY, amount INT);
CREATE TABLE delivery (item INT, amount INT, van INT);
INSERT INTO stock VALUES (1, 5);
-- ok: 1
INSERT INTO delivery VALUES (1, 7, 3);
-- ok: 1

# VALUES() names a column of the target, whatever the query reads.
INSERT INTO stock SELECT item, amount FROM delivery ON DUPLICATE KEY UPDATE amount = stock.amount + VALUES(amount);
-- ok: 2
INSERT INTO stock SELECT item, amount FROM delivery ON DUPLICATE KEY UPDATE amount = VALUES(van);
-- error 1054: Unknown column 'van' in 'field list'
SELECT * FROM stock;
-- item | amount
-- 1 | 12

# An outer join or a dependent subquery makes a view read-only.
CREATE VIEW expected AS SELECT s.item, s.amount FROM stock s LEFT JOIN delivery d USING (item);
UPDATE expected SET amount = 0;
-- error 1288: The target table expected of the UPDATE is not updatable
CREATE VIEW counted AS SELECT amount, (SELECT COUNT(*) FROM delivery d WHERE d.item = s.item) AS vans FROM stock s;
UPDATE counted SET amount = 0;
-- error 1288: The target table counted of the UPDATE is not updatable

# A materialised part allows updates of the other parts, but no insert.
CREATE VIEW awaited AS SELECT item, amount FROM stock JOIN (SELECT DISTINCT item FROM delivery) d USING (item);
UPDATE awaited SET amount = 1;
-- ok: 1
INSERT INTO awaited (item, amount) VALUES (2, 2);
-- error 1471: The target table awaited of the INSERT is not insertable-into
