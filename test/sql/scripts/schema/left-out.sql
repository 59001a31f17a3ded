# What is not implemented says so.
CREATE TABLE split (id INT) PARTITION BY HASH (id) PARTITIONS 2;
-- error 1235: This version of MySQL doesn't yet support 'partitioning'
CREATE TABLE place (at POINT);
-- error 1235: This version of MySQL doesn't yet support 'spatial types'
SELECT ST_ASTEXT(NULL);
-- error 1235: This version of MySQL doesn't yet support 'spatial functions'
CREATE RESOURCE GROUP batch TYPE = USER;
-- error 1235: This version of MySQL doesn't yet support 'resource groups'
SELECT EXTRACTVALUE('<a/>', '/a');
-- error 1235: This version of MySQL doesn't yet support 'XML functions'
SHOW TABLES;
-- Tables_in_test
