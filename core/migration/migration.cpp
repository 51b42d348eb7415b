#include "core/migration/migration.h"

#include "core/base/encoding.h"
#include "core/base/text.h"
#include "core/migration/old_files.h"

namespace rackpanel {
namespace {

/// 0 unless it is an old one.
int oldVersionOf(const Result<Json> &root)
{
    const Json *version = root ? root->find("version") : nullptr;
    const int number = version ? parseWholeNumber(version->text).value_or(0) : 0;
    return number >= 1 && number <= 3 ? number : 0;
}

/// Old files were also accepted in these. A Qt without ICU has only the system's own code page.
QStringList oldEncodings()
{
    return {isEncoding("Windows-1252") ? "Windows-1252" : "Locale", "UTF-16LE", "UTF-16BE"};
}

} // namespace

Result<Json> parseAsCurrent(const QByteArray &bytes, const QString &file)
{
    Result<Json> root = parseJson(bytes, file);
    for (const QString &encoding :
         root || decodeText(bytes, file) ? QStringList() : oldEncodings()) {
        if (Result<Json> old = parseJson(bytes, file, encoding); oldVersionOf(old) != 0)
            root = std::move(old);
    }
    const int version = oldVersionOf(root);
    const Json *format = version != 0 ? root->find("format") : nullptr;
    if (format && sameName(format->text, "rackpanel-rack"))
        migration::migrateRack(*root, version);
    else if (format && sameName(format->text, "rackpanel-preset"))
        migration::migratePreset(*root);
    else
        return root;
    root->find("version")->text = "4";
    return root;
}

} // namespace rackpanel
