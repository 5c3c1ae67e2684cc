#pragma once

// The libraries for workbooks are loaded at their first use. With the cryptography that they bring along,
// loading them at the start would take longer than a small job.

#include <dlfcn.h>

#include "riserva/core/error.hpp"

namespace riserva::tool {

/// A function of a shared library, which stays loaded. Throws Error if the library isn't installed.
inline void* late_function(const char* library, const char* name) {
  void* const loaded = dlopen(library, RTLD_LAZY);
  void* const function = loaded == nullptr ? nullptr : dlsym(loaded, name);
  if (function == nullptr)
    throw Error(kit::concat("workbooks need the library ", library,
                            ", which could not be loaded. Install it, or use CSV"));
  return function;
}

}  // namespace riserva::tool

/// The function as its header declares it, looked up once for each place that calls it.
#define RISERVA_LATE(library, function)                                                            \
  [] {                                                                                             \
    static const auto found =                                                                      \
        reinterpret_cast<decltype(&(function))>(riserva::tool::late_function(library, #function)); \
    return found;                                                                                  \
  }()

// The build names each library where it can tell the name to load, and links the library elsewhere.
#ifdef RISERVA_ZIP_LIBRARY
#define RISERVA_ZIP(function) RISERVA_LATE(RISERVA_ZIP_LIBRARY, function)
#else
#define RISERVA_ZIP(function) function
#endif

#ifdef RISERVA_XLSXWRITER_LIBRARY
#define RISERVA_XLSX(function) RISERVA_LATE(RISERVA_XLSXWRITER_LIBRARY, function)
#else
#define RISERVA_XLSX(function) function
#endif
