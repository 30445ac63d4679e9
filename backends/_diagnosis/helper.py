from linform.backends._diagnosis.auxiliary import integer_time_limit

patience = integer_time_limit
