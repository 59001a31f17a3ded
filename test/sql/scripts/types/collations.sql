# An index orders and deduplicates by its column's collation.
CREATE TABLE words (word VARCHAR(10) PRIMARY KEY, exact VARCHAR(10) COLLATE utf8mb4_0900_as_cs, swedish VARCHAR(10) CHARSET latin1, KEY (exact), KEY (swedish));
INSERT INTO words VALUES ('Straße', 'b', 'z'), ('zebra', 'A', 'Å'), ('Äpfel', 'á', 'é'), ('_x', 'a', 'a');
-- ok: 4
INSERT INTO words (word) VALUES ('STRASSE');
-- error 1062: Duplicate entry 'STRASSE' for key 'words.PRIMARY'
SELECT word FROM words ORDER BY word;
-- word
-- _x
-- Äpfel
-- Straße
-- zebra
SELECT exact FROM words FORCE INDEX (exact) WHERE exact > '' ORDER BY exact;
-- exact
-- a
-- A
-- á
-- b
SELECT swedish, HEX(swedish) FROM words ORDER BY swedish;
-- swedish | HEX(swedish)
-- a | 61
-- é | E9
-- z | 7A
-- Å | C5
SELECT word FROM words WHERE word = 'apfel';
-- word
-- Äpfel

# Only the older collations ignore trailing spaces.
SELECT 'a' = 'a ' COLLATE utf8mb4_0900_ai_ci AS newer, 'a' = 'a ' COLLATE utf8mb4_general_ci AS older;
-- newer | older
-- 0 | 1

# Two columns have equal claims, and COLLATE settles it.
SELECT COUNT(*) FROM words WHERE word = exact;
-- error 1267: Illegal mix of collations (utf8mb4_0900_ai_ci,IMPLICIT) and (utf8mb4_0900_as_cs,IMPLICIT) for operation '='
SELECT COUNT(*) FROM words WHERE swedish = exact COLLATE utf8mb4_0900_ai_ci;
-- COUNT(*)
-- 2

# Text must fit the character set. Bytes pass into a binary column as they are.
CREATE TABLE texts (narrow VARCHAR(5) CHARSET utf8mb3, chinese VARCHAR(5) CHARSET gbk, wide VARCHAR(5), bytes VARBINARY(5));
INSERT INTO texts (narrow) VALUES ('a😀');
-- error 1366: Incorrect string value: '\xF0\x9F\x98\x80' for column 'narrow' at row 1
INSERT INTO texts (wide) VALUES (x'61ff');
-- error 1366: Incorrect string value: '\xFF' for column 'wide' at row 1
INSERT INTO texts VALUES (_latin1 x'e9', '啊', '😀', x'61ff');
-- ok: 1
SELECT narrow, HEX(narrow), chinese, HEX(chinese), CHAR_LENGTH(wide), LENGTH(wide), HEX(bytes) FROM texts;
-- narrow | HEX(narrow) | chinese | HEX(chinese) | CHAR_LENGTH(wide) | LENGTH(wide) | HEX(bytes)
-- é | C3A9 | 啊 | B0A1 | 1 | 4 | 61FF

# A literal that the column's character set cannot hold is refused, and never taken for '?'.
SELECT CONCAT(narrow, '😀') FROM texts;
-- error 1267: Illegal mix of collations (utf8mb3_general_ci,IMPLICIT) and (utf8mb4_0900_ai_ci,COERCIBLE) for operation 'concat'
SELECT COUNT(*) FROM texts WHERE narrow = '😀';
-- error 3988: Conversion from collation utf8mb4_0900_ai_ci into utf8mb3_general_ci impossible for parameter
