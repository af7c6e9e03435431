-- For fault checks only. While the table `gate` has a row, PostgreSQL holds back all writes of results past that count,
-- so that a fault strikes in mid-run however fast the run is. A write that waits shows as PgSleep in pg_stat_activity.
CREATE TABLE IF NOT EXISTS gate (results bigint);

CREATE OR REPLACE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  WHILE EXISTS (SELECT FROM gate WHERE gate.results < (SELECT count(*) FROM results)) LOOP PERFORM pg_sleep(0.02); END LOOP;
  RETURN NULL;
END $$;

CREATE OR REPLACE TRIGGER hold BEFORE INSERT ON results EXECUTE FUNCTION hold();
