"""What the English analyser cannot guess from spelling: irregular forms and closed classes."""

from __future__ import annotations


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _rows(text: str) -> list[list[str]]:
    return [row.split() for row in text.split(",")]


# Base, past tense, and past participle if it differs; `/` separates variants.
IRREGULAR_VERBS = _rows("""
    arise arose arisen, awake awoke awoken, bear bore borne/born, beat beat beaten,
    become became become, begin began begun, bend bent, bet bet, bind bound, bite bit bitten,
    bleed bled, blow blew blown, break broke broken, breed bred, bring brought, build built,
    burn burned/burnt, burst burst, buy bought, cast cast, catch caught, choose chose chosen,
    cling clung, come came come, cost cost, creep crept, cut cut, deal dealt, dig dug, do did done,
    draw drew drawn, dream dreamed/dreamt, drink drank drunk, drive drove driven, eat ate eaten,
    fall fell fallen, feed fed, feel felt, fight fought, find found, flee fled, fling flung,
    fly flew flown, forbid forbade forbidden, forget forgot forgotten, forgive forgave forgiven,
    freeze froze frozen, get got got/gotten, give gave given, go went gone, grind ground,
    grow grew grown, hang hung/hanged, have had, hear heard, hide hid hidden, hit hit, hold held,
    hurt hurt, keep kept, kneel knelt, know knew known, lay laid, lead led, leap leaped/leapt,
    learn learned/learnt, leave left, lend lent, let let, lie lay/lied lain/lied,
    light lit/lighted, lose lost, make made, mean meant, meet met, mistake mistook mistaken,
    overcome overcame overcome, pay paid, prove proved proved/proven, put put, quit quit,
    read read, ride rode ridden, ring rang rung, rise rose risen, run ran run, say said,
    see saw seen, seek sought, sell sold, send sent, set set, sew sewed sewn, shake shook shaken,
    shine shone, shoot shot, show showed shown, shrink shrank shrunk, shut shut, sing sang sung,
    sink sank sunk, sit sat, sleep slept, slide slid, smell smelled/smelt, speak spoke spoken,
    speed sped, spell spelled/spelt, spend spent, spill spilled/spilt, spin spun, spit spat,
    split split, spread spread, spring sprang sprung, stand stood, steal stole stolen, stick stuck,
    sting stung, stink stank stunk, strike struck, swear swore sworn, sweep swept, swim swam swum,
    swing swung, take took taken, teach taught, tear tore torn, tell told, think thought,
    throw threw thrown, understand understood, undertake undertook undertaken, upset upset,
    wake woke woken, wear wore worn, weave wove woven, weep wept, win won, wind wound,
    withdraw withdrew withdrawn, write wrote written
""")

IRREGULAR_PLURALS = _rows("""
    analysis analyses, cactus cacti, calf calves, child children, corpus corpora, crisis crises,
    criterion criteria, echo echoes, elf elves, foot feet, goose geese, half halves, hero heroes,
    hypothesis hypotheses, index indices, knife knives, leaf leaves, life lives, loaf loaves,
    louse lice, man men, mango mangoes, matrix matrices, mouse mice, ox oxen, person people,
    phenomenon phenomena, policeman policemen, potato potatoes, quiz quizzes, scarf scarves,
    self selves, shelf shelves, thesis theses, thief thieves, tomato tomatoes, tooth teeth,
    volcano volcanoes, wife wives, wolf wolves, woman women, gentleman gentlemen, bus buses,
    gas gases, lens lenses, virus viruses, octopus octopuses, walrus walruses, campus campuses
""")
INVARIANT_NOUNS = _words("aircraft bison deer fish moose salmon series sheep species trout")

# Nouns whose spelling would mislead the guesser.
NOUNS = _words("""
    ache atlas avalanche bed belly bit brownie building bully butterfly cable calorie canvas
    ceiling cookie dragonfly dumpling duckling evening family fly gas ground headache hundred
    jelly king lens lily meeting morning moustache movie news niche painting pie pudding rally
    reply ring rose saw seed shed shot sibling sled smoothie spring string supply table thing
    thought tie vegetable wedding wing zombie detective olive handful relative
    attic critic parish plastic radish rubbish
""")

ADJECTIVES = _words("""
    afraid alive angry ancient asleep bad big bitter black blind blue boring brave bright broad
    brown busy calm cheap clean clear clever cold cool crazy cruel cute dark dead dear deep
    different difficult dirty dry dull eager early easy efficient empty evil fair false far fast
    fat fierce fine flat free fresh friendly full funny furry gentle glad good gray great green
    grey happy hard healthy heavy high honest hot huge hungry ill important intelligent
    interesting kind large late lazy light likely little lonely long loud lovely low lucky mad
    narrow nasty neat new nice noisy odd old open orange pale pink polite poor pretty proud purple
    quick quiet rare ready real red rich ripe rough round rude sad safe scary sharp short shy sick
    silly simple sleepy slow small smart smooth soft sour strange strong stupid sure sweet tall
    tasty thick thin thirsty tidy tiny tired true ugly warm weak wet white wide wild wise wrong
    yellow young
    able absent abstract active actual adult amazing annoying average awake aware awkward bald
    bare basic blond bold bored brief brilliant broken careless casual central certain charming
    chubby classic close cloudy clumsy common complete complex confident correct cosy cozy crisp
    crunchy curly current damp deaf decent dense dim direct distant dizzy dumb dusty electric
    elegant entire equal evident exact excellent excited exciting extra faint familiar fancy final
    firm fit fluffy fond foreign formal former frequent fuzzy general giant gloomy golden grand
    greedy grumpy guilty hairy handsome harsh holy humble icy ideal innocent jolly juicy keen
    lame lean legal lively local loose loyal main major mean messy mild minor modern modest muddy
    naked natural naughty necessary next normal ordinary other patient perfect plain pleasant
    pleased plump popular powerful private proper public pure rainy rapid raw recent regular
    rotten royal rusty salty same scared secret severe shallow shiny silent similar sincere single
    skinny slim sly sneaky sober social solid sore sorry special spicy stale steady steep sticky
    stiff strict stubborn sudden sunny swift tame tender tight tough typical unhappy unique
    unknown unusual upset urgent usual vague vast violent wealthy weird whole wicked windy wooden
    worried
""")
ADJECTIVES_AND_NOUNS = _words("""
    adult cold evil fat general giant kind light orange patient public round secret
""")
CARDINALS = _words("""
    one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen
    sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty seventy eighty ninety
""")
ORDINALS = _words("first second third fourth fifth sixth seventh eighth ninth tenth")
IRREGULAR_DEGREES = _rows("good better best, bad worse worst, far further furthest")

ADVERBS = _words("""
    again almost already also always away early enough even ever fast hard here just late never
    now often perhaps quite rather seldom sometimes soon still then there today together tomorrow
    too twice very well yesterday yet
""")
PREPOSITIONS = _words("""
    about above across after against along among around at before behind below beneath beside
    between beyond by despite down during for from in inside into near of off on onto out outside
    over since through to toward towards under until up upon with within without
""")
OTHER_FUNCTION_WORDS = _words("""
    a all although an and any as be because both but can could each either every how if its may
    might must my neither no nor not or our shall should so some than that the their these this
    those though unless what when where whether which while who whom whose why will would your his
""")

# Form, stem, then tags.
PRONOUNS = _rows("""
    I I +Nom +1P +Sg, me I +Acc +1P +Sg, we we +Nom +1P +Pl, us we +Acc +1P +Pl,
    you you +NomObl +2P +SP, he he +Nom +3P +Sg, him he +Acc +3P +Sg, she she +Nom +3P +Sg,
    her she +Acc +3P +Sg, it it +NomObl +3P +Sg, they they +Nom +3P +Pl, them they +Acc +3P +Pl
""")
FORMS_OF_BE = _rows("""
    be +Pres +Non3sg, am +Pres +1sg, is +Pres +3sg, are +Pres +Non3sg, was +PastTense +13sg,
    were +PastTense +Pl, been +PastPerf +123SP, being +Prog
""")

WOMEN = _words("""
    Alice Amy Ann Anna Anne Barbara Carol Elizabeth Emily Emma Hannah Helen Jane Jenny Jill Julia
    Kate Laura Linda Lisa Lucy Maria Mary Miriam Nancy Sara Sarah Sue Susan Ada Amanda Angela Betty
    Catherine Clara Diana Ella Ellen Eva Eve Jennifer Jessica Joan Judy Karen Katherine Lily Louise
    Margaret Martha Molly Nina Olivia Rachel Rebecca Ruth Sally Sophia Sophie Tina Tracy
""")
MEN = _words("""
    Adam Andrew Ben Bill Bob Charles Daniel David Frank Fred George Harry Jack James Jim Joe John
    Mark Michael Mike Paul Peter Richard Robert Steve Thomas Tim Tom William Alan Arthur Brian
    Edward Eric Henry Jacob Jake Kevin Luke Martin Matthew Max Nick Oliver Patrick Ron Simon Tony
""")
