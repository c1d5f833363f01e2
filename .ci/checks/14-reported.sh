# The faults that were reported against earlier releases. Those of growth are timed, so they stay out.
../shared/reported/run ../shared/reported/warm ../shared/reported/host ../shared/reported/language
