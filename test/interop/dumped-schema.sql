-- One of everything that a dump must carry.
CREATE TABLE author (id INT UNSIGNED AUTO_INCREMENT PRIMARY KEY, name VARCHAR(40) NOT NULL UNIQUE COMMENT 'it''s');
CREATE TABLE book (
  id BIGINT PRIMARY KEY,
  author_id INT UNSIGNED,
  title VARCHAR(50) CHARACTER SET latin1,
  cover BLOB,
  code BINARY(3),
  flags BIT(9),
  price DECIMAL(8,2) DEFAULT 0,
  weight DOUBLE,
  kind ENUM('paper', 'e''book'),
  added TIMESTAMP(3) NULL,
  KEY (title(10)),
  FOREIGN KEY (author_id) REFERENCES author (id) ON DELETE CASCADE
);
CREATE TABLE `odd name` (`select` TEXT);
INSERT INTO author (name) VALUES ('Zoë 🙂'), ('line\nbreak\\ "q" \0');
INSERT INTO book (id, author_id, title, cover, code, flags, price, weight, kind, added) VALUES
  (1, 1, 'café', x'00ff27225c0a0d1ac328', x'ff', b'100100111', 9.5, 1e-7, 'e''book', '2020-01-02 03:04:05.678'),
  (2, NULL, NULL, '', NULL, 0, -0.01, NULL, NULL, NULL);
CREATE VIEW priced AS SELECT b.id, name, price FROM book b JOIN author a ON a.id = author_id WHERE title <> 'é';
CREATE VIEW a_view_of_a_view AS SELECT COUNT(*) AS n FROM priced;
CREATE EVENT tidy ON SCHEDULE EVERY 1 DAY STARTS '2037-01-01' DISABLE DO DELETE FROM `odd name`;
DELIMITER //
CREATE TRIGGER named AFTER INSERT ON author FOR EACH ROW BEGIN INSERT INTO `odd name` VALUES (NEW.name); END//
CREATE FUNCTION twice(n INT) RETURNS INT DETERMINISTIC BEGIN RETURN n * 2; END//
CREATE PROCEDURE count_books(OUT total INT) BEGIN SELECT COUNT(*) INTO total FROM book; END//
