from linform.backends._support.basis import extends as extends
