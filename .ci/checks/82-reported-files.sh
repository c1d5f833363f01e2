# Data files that were once misread, refused or passed unchecked.
../shared/reported/run ../shared/reported/files
