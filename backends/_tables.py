from linform.backends._support.tables import Table as Table
from linform.backends._support.tables import escaped as escaped
