// SimString's header-only C++ library, behind three functions that ctypes can call.

#include <cstring>
#include <fstream>
#include <iterator>
#include <string>
#include <vector>

#include <simstring/simstring.h>

extern "C" bool build(const char* corpus, const char* database) {
    const simstring::ngram_generator padded_trigrams(3, true);
    simstring::writer_base<std::string> writer(padded_trigrams, database);
    std::ifstream lines(corpus);
    for (std::string term; std::getline(lines, term);) {
        if (!writer.insert(term)) return false;
    }
    return lines.eof() && writer.close();
}

static simstring::reader reader;

extern "C" bool open_database(const char* database) {
    reader.close();
    return reader.open(database);
}

// The hits, a line each. They last until the next call.
extern "C" const char* search(const char* query, double floor) {
    static std::string lines;
    std::vector<std::string> hits;
    reader.retrieve(std::string(query), simstring::jaccard, floor, std::back_inserter(hits));
    lines.clear();
    for (const std::string& hit : hits) lines.append(hit).push_back('\n');
    return lines.c_str();
}
