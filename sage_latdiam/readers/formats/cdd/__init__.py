"""The .ine and .ext files of cdd and lrs."""
