/* Rust's standard library gets random bytes from bcryptprimitives.dll. Windows 10 and later have
   it, but Wine 8 does not, so the tests install this replacement. It is not part of a release. */
#include <windows.h>

#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) {
    return RtlGenRandom(bytes, (ULONG)count);
}
