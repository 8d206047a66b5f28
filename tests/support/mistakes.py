"""One-line mistakes planted in grammars, each with a sentence that it breaks.

A mistake is the text to replace (which locates the file and line), its replacement and a sentence.
"""

from engine.notations.finding import sample_folder
from tests.support.small_grammars import GRAMMARS

FIRST_SET = [
    (
        'aboient     v [pred="aboyer<subj>", @Pp3]',
        'aboient v [pred="aboyer<subj>", @Ps3]',
        "Les chiens aboient",
    ),
    ('voit        v [pred="voir<subj,obj>"', 'voit v [pred="voir<subj>"', "Jean voit le chien"),
    ('dort        v [pred="dormir<subj>"', 'dort v [pred="dormir<subj,obj>"', "Le chat dort"),
    ("maison     n:noun @Noun(fem)", "maison n:noun @Noun(masc)", "Jean voit la maison"),
    ("chien      n [pred", "chien a [pred", "Le chien aboie"),
    ("lapin      n:noun", "lapn n:noun", "Le lapin dort"),
    (" ($$ de-vcomp subj = $$ subj);", ";", "Jean essaye de dormir"),
    ("@Pp3 = @Present(3, pl)", "@Pp3 = @Present(3, sg)", "Les chiens dorment"),
    ("[vform=finite, tense", "[vfrom=finite, tense", "Le chien aboie"),
    ("$$ obj = $3;", "$$ subj = $3;", "Jean voit le chien"),
    ("PPADJ -> p NP;", "PPADJ -> NP p;", "Jean dort dans le jardin"),
    ("$1 case =c acc;", "$1 case =c nom;", "Jean connaît la fille que Marie voit"),
    (
        "him        PRON * @(PRONOUN he 3 sg) (^ CASE) = acc",
        "him PRON * @(PRONOUN he 3 sg) (^ CASE) = nom",
        "Nora sees him",
    ),
    ("chase      V XLE @(TRANSITIVE", "chase V XLE @(INTRANSITIVE", "the dog chases the cat"),
    ("+Pl        NTAG XLE (^ NUM) = pl", "+Pl NTAG XLE (^ NUM) = sg", "these dogs bark"),
    ("the        D * @(DETERMINER", "the D * @(DETERMNER", "the dog barks"),
    ("OBJECT = (! CASE) = acc", "OBJECT = (! CASE) = nom", "Nora sees them"),
    (
        "'_p<(^ SUBJ)(^ XCOMP)>' (^ XCOMP SUBJ) = (^ SUBJ)",
        "'_p<(^ SUBJ)(^ XCOMP)>'",
        "Nora tries to sleep",
    ),
    ("VPinf --> TO VP:", "VPinf --> C VP:", "Nora tries to sleep"),
    ("{ CP: (^ COMP) = !", "{ CP: (^ OBJ) = !", "Nora thinks that Omar sleeps"),
]

SECOND_SET = [
    ("la   det [det=definite, @fs]", "la det [det=definite, @fp]", "La fille dort"),
    ("nous  pron @Pronoun(1) @pl", "nous pron @Pronoun(2) @pl", "Nous regardons le chat"),
    ("de   prep [pcas=de]", "de prep [pcas=à]", "Jean essaye de manger"),
    ('avec p [pred="avec<obj>"]', 'avec p [pred="avec"]', "Marie mange avec Jean"),
    ("sont        aux @Pp3", "sont v @Pp3", "Les pommes sont mangées"),
    ('@Name = [pred="%lemma", person=3', "@Name = [person=3", "Marie dort"),
    ("-es  @Present(2, sg)", "-es  @Present(2, pl)", "Tu aimes Marie"),
    ("$$ vcomp = $5;", "$$ comp = $5;", "Jean aime dormir"),
    ("CP -> c CLAUSE;", "CP -> c VP;", "Jean pense que Marie dort"),
    ("NP -> det a* n a* PPADJ* (REL);", "NP -> det a n a* PPADJ* (REL);", "Le chat dort"),
    (
        "does       AUX * @DO @(FINITE pres) @(SUBJ-AGR 3 sg)",
        "does AUX * @DO @(FINITE pres) @(SUBJ-AGR 1 sg)",
        "does the dog bark?",
    ),
    ("@(PREPOSITIONAL %stem on)", "@(PREPOSITIONAL %stem to)", "we rely on her"),
    ("hungry     A *", "hungry ADV *", "the hungry cat sleeps"),
    ("milk       N XLE @(MASS-NOUN", "milk N XLE @(COUNT-NOUN", "the cat drinks milk"),
    ("HAVE = @(AUXILIARY have perfect)", "HAVE = @(AUXILIARY have base)", "Omar has eaten"),
    ("LIKE-WAS = (^ SUBJ NUM) = sg", "LIKE-WAS = (^ SUBJ NUM) = pl", "the dog was happy"),
    ("'_p<(^ XCOMP)>(^ SUBJ)'", "'_p<(^ XCOMP)>'", "Nora seems to sleep"),
    ("(! CASE) = nom", "(! CASE) = acc", "she laughs"),
    ("AP --> (DEG: @ADJUNCT) A.", "AP --> (DEG) A.", "the very big dog barks"),
    ("(^ PREDLINK) = !.", "(^ PREDLNK) = !.", "the dog is happy"),
]


# The sets above are for the small English and French grammars, this for the wide French sample.
THIRD_SET = [
    ("les    det [det=definite, @pl]", "les det [det=definite, @sg]", "Les chiens aboient"),
    (
        'chien  n [pred="chien", person=3, @ms]',
        'chien n [pred="chien", person=3, @fs]',
        "Le chien aboie",
    ),
    ('aboient v [pred="aboyer<subj>"', 'aboient v [pred="aboyer<subj,obj>"', "Les chiens aboient"),
    ("lapin      n:noun", "lapni n:noun", "Le lapin aboie"),
    ("jardin        n:noun @Thing(masc)", "jardin n:noun @Thing(fem)", "Le jardin aboie"),
    ("provenir<subj,de-obj>", "provenir<subj,à-obj>", "La nourriture provient du jardin"),
    ("mes   det @Possessive(1, sg) @pl", "mes det @Possessive(1, sg) @sg", "Mes chiens aboient"),
    ("je    cls @Pronoun(1) @sg", "je cls @Pronoun(3) @sg", "Je dors"),
    ("acheter     v:eter    @Ditransitive", "acheter v:eter @Intransitive", "Elle achète le livre"),
    ("sa    det @Possessive", "sa cls @Possessive", "Sa nourriture provient du jardin"),
    ("@p3 = [subj=[person=3, @pl]]", "@p3 = [subj=[person=3, @sg]]", "Les chiens aboient"),
    (
        "@Imperfect   = [tense=imperfect, mode=indicative]",
        "@Imperfect = [tense=imperfect, mode=subjunctive]",
        "Le chien aboyait",
    ),
    ("@fs = [gender=fem, @sg]", "@fs = [gender=masc, @sg]", "La nourriture provient du jardin"),
    ("@Mass(%gender) = [@Word, person=3", "@Mass(%gender) = [person=3", "Le lapin aboie"),
    ('@Intransitive = @Verb("<subj>")', '@Intransitive = @Verb("<obj>")', "Le chien geint"),
    ("@Impersonal = ($$ subj form =c il)", "@Impersonal = ($$ obj form =c il)", "Il pleut"),
    (
        "subj = $1;  - $1 strong;\n  $$ = $2;\n\n// Phrases",
        "obj = $1;  - $1 strong;\n  $$ = $2;\n\n// Phrases",
        "Le chien aboie",
    ),
    ("CLAUSE -> NP/cls VPfin;", "CLAUSE -> NP VPfin;", "Elle aboie"),
    ("CP -> que/c CLAUSE;", "CP -> que/c VP;", "Elle croit que le chien aboie"),
    ("{ $$ obj = $5, - $5 strong |", "{ $$ subj = $5, - $5 strong |", "Le chien achète le livre"),
]


def plant(old, new, *, wide=False):
    """The file that has the text, what it would be with the change, and the changed line."""
    roots = [sample_folder()] if wide else [GRAMMARS, sample_folder()]
    files = (path for root in roots for path in sorted(root.glob("*/*.*")))
    texts = ((path, path.read_text(encoding="utf-8", errors="replace")) for path in files)
    original, text = next((path, text) for path, text in texts if old in text)
    assert text.count(old) == 1, old
    return original, text.replace(old, new), text[: text.index(old)].count("\n") + 1
