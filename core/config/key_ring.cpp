#include "core/config/key_ring.h"

#include "core/base/json_reader.h"
#include "core/base/text.h"
#include "core/storage/storage.h"

#include <QCryptographicHash>
#include <QFileInfo>
#include <QRandomGenerator>

namespace rackpanel {
namespace {

constexpr QLatin1String keysFormat("rackpanel-keys");

Result<> checkGroup(const QString &group, Scope may)
{
    if (group.trimmed().isEmpty())
        return Error{Text::tr("The name of the key's group is empty.")};
    if (may != Scope::Recall)
        return Error{Text::tr("Only a key that may recall can be bound to a group.")};
    return {};
}

} // namespace

QByteArray toBytes(const QList<WebKey> &keys)
{
    Json list = Json::array();
    for (const WebKey &key : keys) {
        Json &json = list.children.emplace_back(Json::object());
        json.append("name", Json::string(key.name));
        json.append("may", Json::string(keyword(key.may)));
        json.update("group", Json::string(key.group), !key.group.isEmpty());
        json.append("sha256", Json::string(key.hash));
        json.append("made", Json::string(key.made.toUTC().toString(Qt::ISODate)));
    }
    Json root = Json::object();
    writeHeader(root, keysFormat);
    root.append("keys", list);
    return toBytes(root);
}

QString keyword(Scope scope)
{
    return std::array{"view", "recall", "operate"}.at(static_cast<size_t>(scope));
}

Result<Scope> parseScope(const QString &word)
{
    for (const Scope scope : {Scope::View, Scope::Recall, Scope::Operate}) {
        if (sameName(word, keyword(scope)))
            return scope;
    }
    return Error{
        Text::tr("\"%1\" is nothing that a key may do. Choose from: view, recall, operate.")
            .arg(word)};
}

QString WebKey::scopeText() const
{
    return group.isEmpty() ? keyword(may) : QString("%1 (%2)").arg(keyword(may), printable(group));
}

KeyRing::KeyRing(const QString &rackPath) : m_path(dataFileOf(rackPath, "keys", ".json")) {}

QByteArray KeyRing::hashOf(const QByteArray &key)
{
    return QCryptographicHash::hash(key, QCryptographicHash::Sha256).toHex();
}

Result<QList<WebKey>> KeyRing::read() const
{
    const Result<QByteArray> bytes = QFileInfo::exists(m_path) ? readFile(m_path) : QByteArray();
    return bytes ? parseKeys(*bytes, m_path) : bytes.error();
}

QString KeyRing::newKey()
{
    std::array<quint32, 5> bits{};
    QRandomGenerator::system()->generate(bits.begin(), bits.end());
    return QByteArray(reinterpret_cast<const char *>(bits.data()), sizeof bits).toHex();
}

Result<QList<WebKey>> parseKeys(const QByteArray &bytes, const QString &file)
{
    if (bytes.isEmpty())
        return QList<WebKey>();
    const Result<Json> root = parseJson(bytes, file);
    if (!root)
        return root.error();
    JsonReader reader(file);
    reader.checkHeader(*root, keysFormat);
    QList<WebKey> keys;
    for (const Json &json : reader.items(&reader.required(*root, "keys"))) {
        const auto text = [&](const QString &key) {
            return reader.text(reader.required(json, key));
        };
        const Result<Scope> may = parseScope(text("may"));
        reader.check(json, may);
        const QString group = reader.text(json, "group").simplified();
        if (may && json.find("group"))
            reader.check(json, checkGroup(group, *may));
        keys.append({text("name"), may ? *may : Scope::View, text("sha256").toLatin1(),
                     QDateTime::fromString(text("made"), Qt::ISODate).toLocalTime(), group});
    }
    if (const std::optional<Error> error = reader.error())
        return *error;
    return keys;
}

Result<> addKeyTo(QList<WebKey> &keys, const QString &key, const QString &name, Scope may,
                  const std::optional<QString> &group)
{
    if (Result<> valid = group ? checkGroup(*group, may) : Result<>(); !valid)
        return valid;
    const QString tidy = name.simplified();
    if (tidy.isEmpty() || tidy.size() > KeyRing::longestName || printable(tidy) != tidy)
        return Error{Text::tr("A key needs a name, of %1 printable characters at most.")
                         .arg(KeyRing::longestName)};
    if (std::ranges::any_of(keys,
                            [&tidy](const WebKey &each) { return sameName(each.name, tidy); }))
        return Error{
            Text::tr("There is a key named \"%1\" already. Remove it, or choose another name.")
                .arg(tidy)};
    if (keys.size() >= KeyRing::maxKeys)
        return Error{Text::tr("A rack may have %1 keys at most.").arg(KeyRing::maxKeys)};
    keys.append({tidy, may, KeyRing::hashOf(key.toLatin1()), QDateTime::currentDateTime(),
                 group.value_or(QString()).simplified()});
    return {};
}

Result<> removeKeyFrom(QList<WebKey> &keys, const QString &name)
{
    const QStringList names = textsOf(keys, &WebKey::name);
    if (keys.removeIf([&name](const WebKey &each) { return sameName(each.name, name); }) > 0)
        return {};
    return Error{
        names.isEmpty()
            ? Text::tr("There is no key \"%1\": the rack has none.").arg(name)
            : Text::tr("There is no key \"%1\". Choose from: %2.").arg(name, names.join(", "))};
}

} // namespace rackpanel
