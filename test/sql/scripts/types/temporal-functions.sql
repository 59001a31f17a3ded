# Parts
SET @d = '2008-12-29 13:04:05.678';
SELECT YEAR(@d), QUARTER(@d), MONTH(@d), DAY(@d), HOUR(@d), MINUTE(@d), SECOND(@d), MICROSECOND(@d);
-- YEAR(@d) | QUARTER(@d) | MONTH(@d) | DAY(@d) | HOUR(@d) | MINUTE(@d) | SECOND(@d) | MICROSECOND(@d)
-- 2008 | 4 | 12 | 29 | 13 | 4 | 5 | 678000
SELECT DAYNAME(@d), MONTHNAME(@d), DAYOFWEEK(@d), WEEKDAY(@d), DAYOFYEAR(@d), TO_DAYS(@d), TO_SECONDS(@d), LAST_DAY(@d);
-- DAYNAME(@d) | MONTHNAME(@d) | DAYOFWEEK(@d) | WEEKDAY(@d) | DAYOFYEAR(@d) | TO_DAYS(@d) | TO_SECONDS(@d) | LAST_DAY(@d)
-- Monday | December | 2 | 0 | 364 | 733770 | 63397775045 | 2008-12-31
SELECT EXTRACT(YEAR_MONTH FROM @d) AS a, EXTRACT(DAY_MICROSECOND FROM @d) AS b, EXTRACT(HOUR_MINUTE FROM '-100:02') AS c;
-- a | b | c
-- 200812 | 29130405678000 | -10002
WITH RECURSIVE modes (mode) AS (SELECT 0 UNION ALL SELECT mode + 1 FROM modes WHERE mode < 7)
SELECT mode, WEEK(@d, mode), YEARWEEK(@d, mode), WEEK('2005-01-01', mode) FROM modes;
-- mode | WEEK(@d, mode) | YEARWEEK(@d, mode) | WEEK('2005-01-01', mode)
-- 0 | 52 | 200852 | 0
-- 1 | 53 | 200901 | 0
-- 2 | 52 | 200852 | 52
-- 3 | 1 | 200901 | 53
-- 4 | 53 | 200853 | 0
-- 5 | 52 | 200852 | 0
-- 6 | 53 | 200853 | 52
-- 7 | 52 | 200852 | 52

# Intervals
SELECT '2004-01-31' + INTERVAL 1 MONTH AS a, '2004-02-29' - INTERVAL 1 YEAR AS b, '2004-01-01' + INTERVAL '-1 2' DAY_HOUR AS c, DATE'2004-01-01' + INTERVAL 1.5 SECOND AS d, TIME'23:00' + INTERVAL 2 HOUR AS e;
-- a | b | c | d | e
-- 2004-02-29 | 2003-02-28 | 2003-12-30 22:00:00 | 2004-01-01 00:00:01.5 | 25:00:00
SELECT '9999-12-31' + INTERVAL 1 DAY AS beyond, DAYOFYEAR('2004-00-01') AS partial;
-- beyond | partial
-- NULL | NULL
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1441 | Datetime function: datetime field overflow
-- Warning | 1292 | Incorrect datetime value: '2004-00-01'
SELECT DATEDIFF('2004-03-01', '2004-02-01 23:00') AS a, TIMESTAMPDIFF(MONTH, '2004-01-31', '2004-02-29') AS b, TIMESTAMPDIFF(MICROSECOND, '0001-01-01', '9999-01-01') AS c, TIMEDIFF('2004-01-01 00:00', '2004-01-02 00:00:00.5') AS d;
-- a | b | c | d
-- 29 | 0 | 315506361600000000 | -24:00:00.5
SELECT ADDTIME('2007-12-31 23:59:59.999999', '1 1:1:1.000002') AS a, SUBTIME('01:00', '02:00') AS b, TIMESTAMP('2003-12-31', '12:00') AS c, PERIOD_ADD(200811, 2) AS d, PERIOD_DIFF(200802, 9903) AS e;
-- a | b | c | d | e
-- 2008-01-02 01:01:01.000001 | -01:00:00 | 2003-12-31 12:00:00 | 200901 | 107

# From numbers
SELECT MAKEDATE(2011, 366), MAKETIME(-12, 15, 30.5), FROM_DAYS(730669), SEC_TO_TIME(2378), TIME_TO_SEC('-1:00');
-- MAKEDATE(2011, 366) | MAKETIME(-12, 15, 30.5) | FROM_DAYS(730669) | SEC_TO_TIME(2378) | TIME_TO_SEC('-1:00')
-- 2012-01-01 | -12:15:30.5 | 2000-07-03 | 00:39:38 | -3600

# Formats
SELECT DATE_FORMAT(@d, '%W %D %b %y, %r, week %v of %x, 100%%') AS a, TIME_FORMAT('100:00:00', '%H %h') AS b, DATE_FORMAT(@d, GET_FORMAT(DATE, 'EUR')) AS c;
-- a | b | c
-- Monday 29th Dec 08, 01:04:05 PM, week 01 of 2009, 100% | 100 04 | 29.12.2008
SELECT STR_TO_DATE('May 1, 2013', '%M %d,%Y') AS a, STR_TO_DATE('10:20:10 PM', '%r') AS b, STR_TO_DATE('200442 Monday', '%X%V %W') AS c, STR_TO_DATE('2013', '%Y') AS d;
-- a | b | c | d
-- 2013-05-01 | 22:20:10 | 2004-10-18 | NULL
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1411 | Incorrect datetime value: '2013' for function str_to_date
