"""The words of headers in English, French and German, by the concept that each stands for.

A header is read word by word, so `Start date`, `date de début` and `Startdatum` need no entry.
"""

from enum import Enum, auto

from importing.values.words import word_set


class Concept(Enum):
    SERIAL = auto()
    THING = auto()
    ID = auto()
    START = auto()
    END = auto()
    AT = auto()
    DATE = auto()
    TIME = auto()
    CLOCK = auto()
    ZONE = auto()
    FAILURE = auto()
    DOWN = auto()
    UP = auto()
    METER = auto()
    TOTAL = auto()
    USAGE = auto()
    DISTANCE = auto()
    DURATION = auto()
    GAP = auto()
    UNIT = auto()
    EVENT = auto()
    STATUS = auto()
    TYPE = auto()
    QUANTITY = auto()
    COUNT = auto()
    CENSORED = auto()
    RELEVANT = auto()
    CLASS = auto()
    EVIDENCE = auto()
    DESCRIPTION = auto()
    REFERENCE = auto()
    CONSEQUENCE = auto()
    STRESS = auto()
    PRIMARY = auto()
    UNRELATED = auto()
    FILLER = auto()


# concept: (English, French and German)
_WORDS = {
    Concept.SERIAL: ("serial sn s-n serno", "serie serien repere matricule immatriculation fabrik"),
    Concept.THING: (
        "item unit equipment asset device machine system engine vehicle aircraft tail component "
        "part module board card batch lot sample specimen dut uut tag socket rig truck bus pump "
        "train host node server router configuration-item",
        "equipement appareil materiel unite element article systeme vehicule moteur carte engin "
        "composant pompe gerat geraet gerate geraete anlage anlagen maschine maschinen einheit "
        "fahrzeug objekt prufling pruefling motor baugruppe bauteil komponente charge inventar",
    ),
    Concept.ID: (
        "id no nr num number identifier name code",
        "n numero identifiant nom nummer kennung",
    ),
    Concept.START: (
        "start started starts begin beginning from since on install installed installation "
        "insert inserted commissioned commissioning in in-service switched-on deployed entry "
        "min-date first-date first-seen tstart",
        "debut depuis du demarrage pose mise-en-service mise-en-marche mise-en-route "
        "beginn anfang anfangs von ab seit ein einbau inbetriebnahme in-betrieb einschalt",
    ),
    Concept.END: (
        "end ended ends stop stopped finish finished to until till through off remove removed "
        "removal retired decommissioned withdrawn out out-of-service switched-off exit "
        "max-date last-date last-seen tstop",
        "fin au jusqu-au jusqu-a arret depose retrait mise-hors-service "
        "ende bis stopp aus ausbau ausserbetriebnahme ausschalt",
    ),
    Concept.AT: (
        "at when occurred occurrence detected reported logged opened raised",
        "survenue signale ouverture gemeldet",
    ),
    Concept.DATE: ("date dt datetime timestamp stamp", "horodatage datum zeitpunkt zeitstempel"),
    Concept.TIME: ("time times t age life lifetime ttf", "temps zeit alter lebensdauer"),
    Concept.CLOCK: ("time-of-day clock", "heure horaire uhrzeit"),
    Concept.ZONE: ("time-zone timezone tz utc-offset", "fuseau fuseau-horaire zeitzone"),
    Concept.FAILURE: (
        "failure failures failed fail fails fault faults breakdown breakdowns defect defects "
        "incident incidents n-failures num-failures malfunction malfunctions malfunct",
        "panne pannes defaillance defaillances defaut defauts avarie avaries defaillant "
        "ausfall ausfalle ausfaelle ausgefallen storung stoerung storungen stoerungen fehler",
    ),
    Concept.DOWN: (
        "down downtime downtimes outage outages stoppage stoppages unavailable",
        "indisponibilite indisponibilites indisponible immobilisation coupure arrets "
        "temps-d-arret temps-arret "
        "stillstand stillstands stillstande stillstaende ausfallzeiten unterbrechung",
    ),
    Concept.UP: (
        "up restored restoration repaired fixed resumed back back-in-service "
        "returned-to-service return-to-service",
        "remise-en-service retablissement retabli reprise repare "
        "wiederinbetriebnahme wieder-in-betrieb behoben repariert",
    ),
    Concept.METER: (
        "reading readings meter counter odometer odo hobbs smu readout",
        "compteur compteur-horaire releve releves horametre "
        "zahler zaehler stand ablesung ablese tacho",
    ),
    Concept.TOTAL: (
        "total cumulative cumulated accumulated cum ytd aggregated",
        "cumul cumule cumules cumulees gesamt kumuliert kumulierte",
    ),
    Concept.USAGE: (
        "amount usage used run running operating operation operational op service test flight "
        "uptime driven flown worked power-on value time-in-service",
        "fonctionnement marche utilisation essai valeur parcourus parcourue "
        "betrieb betriebs lauf nutzung gefahren gefahrene wert",
    ),
    Concept.DISTANCE: ("distance mileage", "kilometrage strecke laufleistung"),
    Concept.DURATION: ("duration dur elapsed length", "duree dauer"),
    Concept.GAP: (
        "gap gaps interval intervals between tbf interarrival since-last since-previous",
        "entre intervalle ecart zwischen abstand",
    ),
    Concept.UNIT: ("uom unit-of-measure time-unit", "masseinheit unite-de-mesure"),
    Concept.EVENT: ("event events outcome", "evenement evenements ereignis vorgang"),
    Concept.STATUS: (
        "status state result f-or-s f-or-c f-s s-f f-c c-f",
        "statut etat resultat zustand ergebnis",
    ),
    Concept.TYPE: ("type kind mode cause reason action", "nature motif typ art ursache grund"),
    Concept.QUANTITY: (
        "quantity qty units items population batch-size lot-size sample-size fleet-size "
        "devices machines systems vehicles units-in-service installed-base units-installed at-risk "
        "installed-units units-in-field units-in-the-field units-in-operation units-at-risk",
        "quantite qte effectif unites appareils equipements taille-du-lot parc parc-installe "
        "losgrosse menge stuckzahl stueckzahl stuck stueck einheiten bestand",
    ),
    Concept.COUNT: ("count counts occurrences number-of no-of number-in-state", "nombre nb anzahl"),
    Concept.CENSORED: (
        "censored censor censoring suspended suspensions survivors",
        "censure zensiert",
    ),
    Concept.RELEVANT: ("relevant", "pertinent pertinente"),
    Concept.CLASS: ("class classification relevance category", "classe categorie klasse kategorie"),
    Concept.EVIDENCE: (
        "evidence proof justification",
        "preuve preuves justificatif nachweis beleg begrundung begruendung",
    ),
    Concept.DESCRIPTION: (
        "description desc details comment comments note notes remark remarks symptom summary "
        "problem",
        "commentaire commentaires remarque remarques observation observations libelle probleme "
        "beschreibung bemerkung bemerkungen kommentar notiz",
    ),
    Concept.REFERENCE: (
        "reference ref ticket work-order wo report",
        "fiche rapport referenz auftrag auftrags meldung meldungs",
    ),
    Concept.CONSEQUENCE: ("consequence consequences effect", "effet folge folgen auswirkung"),
    Concept.STRESS: ("stress", "contrainte beanspruchung"),
    Concept.PRIMARY: ("primary", "primaire primar"),
    Concept.UNRELATED: (
        "planned scheduled due next expected target warranty created updated modified exported "
        "purchase purchased manufacture manufactured cost price mtbf mttr rate model location "
        "site labour labor repair ttr row line percent pct eur usd gbp chf built rated nominal",
        "prevu prevue garantie achat fabrication cout modele reparation ligne "
        "geplant soll kauf kosten modell standort reparatur zeile baujahr",
    ),
    Concept.FILLER: (
        "of the and period local actual read is has flag indicator",
        "de d l la le des et a en periode der am um und zeitraum",
    ),
}
CONCEPTS = {
    word: concept for concept, lists in _WORDS.items() for word in word_set(" ".join(lists))
}
FOREIGN = word_set(" ".join(foreign for _english, foreign in _WORDS.values()))

# Alone in a header, these name the amount in a period, where `Run` or `Value` need not.
AMOUNT_WORDS = word_set("amount usage used uptime utilisation fonctionnement nutzung")
# A time under one of these is not the time that an item ran.
NOT_RUN_WORDS = word_set(
    "wear idle lost maintenance maint waiting delay response setup man overtime remaining "
    "rul usure attente perdues wartezeit"
)
VALUE_WORDS = word_set("value valeur wert")
# Beside a date, these are parts of it and not amounts.
CALENDAR_WORDS = word_set("year yr month week wk day annee an mois semaine jour jahr monat woche")
PERIOD_WORDS = word_set(
    "period month quarter qtr week wk year yr yyyymm periode mois trimestre semaine annee "
    "zeitraum monat quartal woche kw jahr"
)
# Beside a name that repeats, these may say which of the items so named it is.
PLACE_WORDS = word_set(
    "site location plant line depot station building area room rack region customer fleet group "
    "model type usine ligne batiment modele standort werk linie halle modell"
)
# Who, where and how urgent: no such column tells a failure from a survivor.
CIRCUMSTANCE_WORDS = PLACE_WORDS - {"type", "group"} | word_set(
    "by operator technician inspector assigned crew team shift owner department supplier "
    "manufacturer project contract cost priority severity criticality impact firmware version "
    "rev position part component subsystem warranty approved checked billable temperature temp "
    "operateur technicien equipe atelier visa priorite gravite piece bediener schicht prioritat "
    "kostenstelle ersatzteil source safety text driver"
)
# Counts under these are failures, and those under the next may be.
RETURN_WORDS = word_set("returns returned rma rmas retours rucklaufer ruecklaeufer")
REPLACED_WORDS = word_set("replaced replacements removals remplaces remplacements ersetzt")
FAILURE_LIKE_WORDS = REPLACED_WORDS | word_set(
    "repairs repair errors error trips alarms crashes claims "
    "tickets events outages stoppages dead died broken broke reparations reparaturen"
)
# Of a count in a plural header, against a yes or no under `Failed`.
FAILURE_PLURALS = RETURN_WORDS | word_set(
    "failures fails faults breakdowns defects incidents malfunctions n-failures num-failures "
    "pannes defaillances defauts avaries ausfalle ausfaelle storungen stoerungen"
)
# Numbers under one of these alone may name the failures, and not count them.
TICKET_NOUNS = word_set("incident fault defect breakdown rma panne storung stoerung")
CUMULATIVE_WORDS = word_set(
    "cumulative cumulated accumulated cum ytd cumul cumule cumules cumulees kumuliert kumulierte"
)
# Beside the date of a failure, and only there, these give the end of its outage.
RECOVERY_WORDS = word_set("resolved cleared recovered resolu gelost")
# A ticket may be closed as its item runs again, or long after.
CLOSING_WORDS = RECOVERY_WORDS | word_set(
    "closed close closing closure completed completion done resolution cloture cloturee resolue "
    "termine fermeture erledigt geschlossen abgeschlossen abschluss fertig"
)
PREVIOUS_WORDS = word_set("previous prev prior last old precedent ancien alter alt")
CREATION_WORDS = word_set("created creation submitted cree creee erstellt angelegt")
SAMPLE_WORDS = word_set("n ss samples sample-qty tested pieces echantillons pruflinge muster")
PASSED_WORDS = word_set("passed pass good survived bons conformes bestanden")
REPAIR_TIME_WORDS = word_set("repair ttr reparation reparatur")
LIFE_WORDS = word_set("life lifetime ttf lebensdauer")
SHIPMENT_WORDS = word_set(
    "shipped shipments sold sales delivered deliveries added new produced livres livraisons "
    "vendus ventes ausgeliefert verkauft"
)
# A table with one of these in its name, or in a header, lists troubles and not operation.
TROUBLE_WORDS = word_set(
    "alarm alarms alert alerts ticket tickets work-order work-orders workorder workorders "
    "interruption interruptions severity priority impact resolved symptom alarme alarmes"
)
UPKEEP_WORDS = word_set("maint maintenance wartung")
# Dated rows with one of these in the table's name, or in a header, need not be failures.
NON_FAILURE_WORDS = UPKEEP_WORDS | word_set(
    "alarm alarms alert alerts error errors warning warnings pm inspection inspections visit "
    "visits telemetry"
)
# Beside another name for the item, these say which part of it failed.
PART_WORDS = word_set(
    "part component module board card composant carte bauteil komponente baugruppe"
)

# In a register, a column with one of these describes its item.
ATTRIBUTE_WORDS = word_set(
    "model firmware software hardware version revision rev variant manufacturer vendor supplier "
    "make brand owner customer department region area building room rack floor slot "
    "position address city town country project contract purchase purchased manufactured warranty "
    "modele logiciel fabricant marque fournisseur client batiment salle adresse ville pays achat "
    "garantie modell hersteller kunde gebaude raum baujahr"
)

# Such a date belongs to a register of assets, and to no log.
REGISTER_WORDS = word_set(
    "purchase purchased manufacture manufactured warranty achat fabrication garantie kauf"
)

# A sheet with one of these names says something about the log, and is not part of it.
COMMENTARY_NAMES = word_set(
    "notes note readme read-me info information about help instructions legend key summary "
    "overview totals pivot chart charts cover changelog revisions lists lookup "
    "lisez-moi lisezmoi aide legende resume synthese remarques hinweise notizen anleitung "
    "zusammenfassung ubersicht"
)
