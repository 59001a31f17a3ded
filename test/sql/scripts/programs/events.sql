CREATE EVENT tidy ON SCHEDULE EVERY '1:30' HOUR_MINUTE STARTS '2100-01-01' ENDS '2101-01-01' COMMENT 'tidies' DO DO 1;
SHOW CREATE EVENT tidy;
-- Event | sql_mode | time_zone | Create Event | character_set_client | collation_connection | Database Collation
-- tidy | ONLY_FULL_GROUP_BY,STRICT_TRANS_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION | +00:00 | CREATE DEFINER=`root`@`localhost` EVENT `tidy` ON SCHEDULE EVERY '1:30' HOUR_MINUTE STARTS '2100-01-01 00:00:00' ENDS '2101-01-01 00:00:00' ON COMPLETION NOT PRESERVE ENABLE COMMENT 'tidies' DO DO 1 | utf8mb4 | utf8mb4_0900_ai_ci | utf8mb4_0900_ai_ci
ALTER EVENT tidy ON SCHEDULE AT '2100-06-01 12:00' RENAME TO later DISABLE;
SELECT event_name, event_type, execute_at, status, event_comment FROM information_schema.events;
-- EVENT_NAME | EVENT_TYPE | EXECUTE_AT | STATUS | EVENT_COMMENT
-- later | ONE TIME | 2100-06-01 12:00:00 | DISABLED | tidies
CREATE EVENT LATER ON SCHEDULE EVERY 1 DAY DO DO 1;
-- error 1537: Event 'LATER' already exists
CREATE EVENT bad ON SCHEDULE EVERY 0 DAY DO DO 1;
-- error 1542: INTERVAL is either not positive or too big
CREATE EVENT bad ON SCHEDULE EVERY 1 DAY STARTS '2100-01-01' ENDS '2099-01-01' DO DO 1;
-- error 1543: ENDS is either invalid or before STARTS
CREATE EVENT past ON SCHEDULE AT '2000-01-01' DO DO 1;
SHOW WARNINGS;
-- Level | Code | Message
-- Note | 1588 | Event execution time is in the past and ON COMPLETION NOT PRESERVE is set. The event was dropped immediately after creation.
DROP EVENT past;
-- error 1539: Unknown event 'past'
DROP EVENT later;
