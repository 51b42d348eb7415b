#include "tests/support/scratch.h"

namespace rackpanel::test {

QString Scratch::path(const QString &name) const
{
    return name.isEmpty() ? m_folder.path() : QDir(m_folder.path()).filePath(name);
}

QString Scratch::write(const QString &name, const QByteArray &bytes) const
{
    QFile file(path(name));
    if (!QFileInfo(file).dir().mkpath(".") || !file.open(QIODevice::WriteOnly)
        || file.write(bytes) != bytes.size())
        qFatal("Cannot write %s", qPrintable(file.fileName()));
    return file.fileName();
}

QByteArray Scratch::read(const QString &name) const
{
    QFile file(path(name));
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

QStringList Scratch::list(const QString &folder) const
{
    return QDir(path(folder))
        .entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot, QDir::Name);
}

QByteArray asCurrent(QByteArray text)
{
    return text.replace(R"("version": 1)", R"("version": 4)")
        .replace(R"("version": 2)", R"("version": 4)");
}

QByteArray rackText(const QByteArray &links, const QByteArray &more)
{
    return R"({"format": "rackpanel-rack", "version": 1, "links": [)" + links + ']'
           + (more.isEmpty() ? "" : ", ") + more + '}';
}

QByteArray presetText(const QByteArray &name, const QByteArray &devices)
{
    return R"({"format": "rackpanel-preset", "version": 1, "name": ")" + name + R"(", "devices": {)"
           + devices + "}}";
}

QByteArray sequenceText(const QString &name, const QStringList &steps, bool repeats)
{
    QStringList lines;
    for (QString step : steps) {
        const QString optional = step.startsWith('?') ? R"(, "optional": true)" : "";
        const QStringList words = step.remove('?').split(' ');
        QString keys = QString(R"("wait": "%1")").arg(step);
        if (step.startsWith('>'))
            keys = QString(R"("recall": "%1")").arg(step.mid(1));
        else if (words.size() == 3)
            keys =
                QString(R"("devices": {"%1": {"%2": {"%3": "%4"}}})")
                    .arg(words[0], words[2][0].isDigit() ? "routes" : "relays", words[1], words[2]);
        lines << "\n{" + keys + optional + '}';
    }
    return QString(
               R"({"format": "rackpanel-preset", "version": 2, "name": "%1", "repeat": %2, "steps": [%3]})")
        .arg(name, repeats ? "true" : "false", lines.join(','))
        .toUtf8();
}

} // namespace rackpanel::test
