-- Compose runs this at each start, as PostgreSQL's superuser. It gives reltest an account that owns
-- its database and may do nothing else. Running it again changes only the password.
\set ON_ERROR_STOP on
\getenv password DATABASE_PASSWORD
BEGIN;

SELECT 'CREATE ROLE reltest_app LOGIN'
WHERE NOT EXISTS (SELECT FROM pg_roles WHERE rolname = 'reltest_app') \gexec
ALTER ROLE reltest_app PASSWORD :'password';
ALTER DATABASE :"DBNAME" OWNER TO reltest_app;

-- Version 1.0.0 made its tables as the superuser, to whom REASSIGN OWNED cannot be applied.
-- Sequences and indexes follow their tables.
SELECT format('ALTER TABLE public.%I OWNER TO reltest_app', tablename)
FROM pg_tables WHERE schemaname = 'public' AND tableowner = current_user \gexec
SELECT format('ALTER FUNCTION %s OWNER TO reltest_app', oid::regprocedure)
FROM pg_proc WHERE pronamespace = 'public'::regnamespace AND proowner = current_user::regrole \gexec

COMMIT;
