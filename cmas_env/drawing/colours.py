"""The colours of every picture. Each group stays distinct under red-green and blue blindness.

Blue stands for the public memory and orange for the private one, and exploring is the lighter.
"""

SEARCH = ("#0072B2", "#D55E00", "#8CCBF0", "#F5C15C")  # by `cmas_env.Search`
STORE = ("#17335F", "#8F3C0A")  # by `cmas_env.Store`
SEARCH_NAMES = ("exploit public", "exploit private", "explore public", "explore private")
STORE_NAMES = ("store public", "store private")
TREE_SEARCH = "#9AA0A8"

RAISED, SUNK = "#F0B429", "#7444CC"  # ground that visits have lifted or lowered

# An offer that did not pass, telling one way, and telling each other; and a link without a tie.
TIES, NO_TIE = ("#737B87", "#EE9A1C", "#12508F"), "#E9EBEF"

# For lines and bars that stand for anything else: Okabe and Ito's, with indigo for yellow.
SERIES = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#332288")

INK, MUTED, FAINT = "#1B1F27", "#5C6470", "#E3E6EA"  # text, lesser text, grid lines
