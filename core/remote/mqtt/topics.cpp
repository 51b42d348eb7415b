#include "core/remote/mqtt/topics.h"

#include "core/base/text.h"
#include "core/protocol/switcher_codec.h"

#include <QCryptographicHash>

namespace rackpanel::mqtt {

QString levelOf(const QString &id)
{
    constexpr qsizetype longest = 200;
    QString level;
    for (const QChar character : id) {
        if (fitsTopic(character) && character != '/' && character != '%')
            level += character;
        else
            level += QString::asprintf(character.unicode() < 0x80 ? "%%%02X" : "%%u%04X",
                                       character.unicode());
    }
    return level.size() <= longest ? level : level.left(longest) + digestOf(level);
}

QString deviceTopic(const QString &topic, const QString &id)
{
    return topic + "/device/" + levelOf(id);
}

QString channelTopic(const QString &topic, const DeviceConfig &device, int number)
{
    return deviceTopic(topic, device.id) + '/' + keyword(device.channelKind()) + '/' + num(number);
}

QString presetTopic(const QString &topic, const QString &name)
{
    return topic + "/preset/" + levelOf(name);
}

QString optionOf(const DeviceConfig &device, int input)
{
    if (input == offInput)
        return "Off";
    // Home Assistant refuses a state of more than 255 characters.
    QString label = printable(device.label(LabelKind::Input, input)).left(200);
    if (!label.isEmpty() && label.back().isHighSurrogate())
        label.chop(1);
    return (num(input) + ' ' + label).simplified();
}

QString digestOf(const QString &text)
{
    return QCryptographicHash::hash(text.toUtf8(), QCryptographicHash::Sha256).toHex().left(12);
}

} // namespace rackpanel::mqtt
