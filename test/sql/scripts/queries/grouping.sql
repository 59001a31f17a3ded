CREATE TABLE sale (id INT PRIMARY KEY, region VARCHAR(10), year INT, amount DECIMAL(6,2));
INSERT INTO sale VALUES (1, 'east', 2020, 1.50), (2, 'EAST', 2021, 2.00), (3, 'west', 2020, 4.25), (4, 'west', 2020, NULL), (5, NULL, 2021, 8.00);
-- ok: 5

SELECT region, COUNT(*), COUNT(amount), SUM(amount), AVG(amount) FROM sale GROUP BY region ORDER BY region;
-- region | COUNT(*) | COUNT(amount) | SUM(amount) | AVG(amount)
-- NULL | 1 | 1 | 8.00 | 8.000000
-- east | 2 | 2 | 3.50 | 1.750000
-- west | 2 | 1 | 4.25 | 4.250000
SELECT COUNT(DISTINCT region), COUNT(DISTINCT region, year), SUM(DISTINCT year) FROM sale;
-- COUNT(DISTINCT region) | COUNT(DISTINCT region, year) | SUM(DISTINCT year)
-- 2 | 3 | 4041
SELECT COUNT(*), MAX(amount) FROM sale WHERE id > 9;
-- COUNT(*) | MAX(amount)
-- 0 | NULL
SELECT year AS y, SUM(amount) AS total FROM sale GROUP BY y HAVING total > 6 ORDER BY 2 DESC;
-- y | total
-- 2021 | 10.00
SELECT DISTINCT year FROM sale ORDER BY year DESC;
-- year
-- 2021
-- 2020
SELECT year FROM sale GROUP BY year HAVING amount > 1;
-- error 1054: Unknown column 'amount' in 'having clause'
SELECT COUNT(*) AS n FROM sale GROUP BY n;
-- error 1056: Can't group on 'n'
SELECT SUM(COUNT(*)) FROM sale;
-- error 1111: Invalid use of group function

SELECT year, UPPER(region) AS r, SUM(amount), GROUPING(year), GROUPING(year, UPPER(region)) AS bits FROM sale GROUP BY year, UPPER(region) WITH ROLLUP;
-- year | r | SUM(amount) | GROUPING(year) | bits
-- 2020 | EAST | 1.50 | 0 | 0
-- 2020 | WEST | 4.25 | 0 | 0
-- 2020 | NULL | 5.75 | 0 | 1
-- 2021 | NULL | 8.00 | 0 | 0
-- 2021 | EAST | 2.00 | 0 | 0
-- 2021 | NULL | 10.00 | 0 | 1
-- NULL | NULL | 15.75 | 1 | 3
SELECT IFNULL(year, 'all') AS label, COUNT(*) FROM sale GROUP BY year WITH ROLLUP HAVING COUNT(*) > 2;
-- label | COUNT(*)
-- 2020 | 3
-- all | 5
SELECT GROUPING(year) FROM sale GROUP BY year;
-- error 1111: Invalid use of group function

# ONLY_FULL_GROUP_BY follows keys and equalities.
SELECT region, year FROM sale GROUP BY region;
-- error 1055: Expression #2 of SELECT list is not in GROUP BY clause and contains nonaggregated column 'test.sale.year' which is not functionally dependent on columns in GROUP BY clause; this is incompatible with sql_mode=only_full_group_by
SELECT year, COUNT(*) FROM sale;
-- error 1140: In aggregated query without GROUP BY, expression #1 of SELECT list contains nonaggregated column 'test.sale.year'; this is incompatible with sql_mode=only_full_group_by
SELECT id, region FROM sale GROUP BY id ORDER BY id LIMIT 1;
-- id | region
-- 1 | east
SELECT year, COUNT(*) FROM sale WHERE year = 2020;
-- year | COUNT(*)
-- 2020 | 3
SELECT a.id, b.region FROM sale a LEFT JOIN sale b ON b.id = a.id + 0 AND b.id = a.year GROUP BY a.id ORDER BY a.id LIMIT 1;
-- id | region
-- 1 | NULL
SELECT d.year, d.n FROM (SELECT year, COUNT(*) AS n FROM sale GROUP BY year) d GROUP BY d.year ORDER BY 1;
-- year | n
-- 2020 | 3
-- 2021 | 2
SELECT year, ANY_VALUE(year + 1) AS later FROM sale GROUP BY year ORDER BY 1;
-- year | later
-- 2020 | 2021
-- 2021 | 2022
SELECT DISTINCT year FROM sale ORDER BY amount;
-- error 3065: Expression #1 of ORDER BY clause is not in SELECT list, references column 'test.sale.amount' which is not in SELECT list; this is incompatible with DISTINCT
SET sql_mode = '';
SELECT id, COUNT(*) FROM sale WHERE id > 9;
-- id | COUNT(*)
-- NULL | 0

# An item with effects is computed once, however often it is named.
SET @n = 0;
SELECT @n := @n + 1 AS n FROM sale ORDER BY n DESC;
-- n
-- 5
-- 4
-- 3
-- 2
-- 1
