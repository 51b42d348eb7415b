#include "ui/widgets/read_field.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "ui/style/icons.h"
#include "ui/widgets/local_text.h"
#include "ui/widgets/plain_text.h"

#include <QAction>
#include <QCalendarWidget>
#include <QHBoxLayout>
#include <QMenu>
#include <QPainter>
#include <QWidgetAction>

namespace rackpanel::ui {

namespace {

Result<QString> readDate(const QString &whenEmpty, const QString &text)
{
    if (text.isEmpty())
        return whenEmpty.isEmpty() ? Text::tr("For example 2027-03-14 or 14 March 2027")
                                   : whenEmpty;
    const Result<QDate> date = parseDate(text);
    return date ? Result<QString>(longDateText(*date)) : date.error();
}

} // namespace

ReadField::ReadField(const QString &name, const QString &text, Reader reader)
    : m_edit(new QLineEdit(text)),
      m_reading(new PlainLabel({}, &Theme::muted, PlainLabel::Overflow::TwoLines)),
      m_reader(std::move(reader))
{
    m_edit->setObjectName(name);
    m_edit->setFixedWidth(fontMetrics().averageCharWidth() * 20);
    m_reading->setObjectName(name + "Reading");
    m_reading->setFont(scaled(font(), 0.9));
    // A form puts a row's label at the top, so the line edit must fill the row.
    m_edit->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Minimum);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    auto *row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(m_edit);
    row->addWidget(m_reading, 1);
    setFocusProxy(m_edit);
    // A label's mnemonic passes over a widget that takes no focus itself.
    setFocusPolicy(m_edit->focusPolicy());
    connect(m_edit, &QLineEdit::textChanged, this, &ReadField::refresh);
    refresh();
}

void ReadField::refresh()
{
    const Result<QString> reading = m_reader(text());
    m_reading->setColour(reading ? &Theme::muted : &Theme::failed);
    m_reading->setText(printable(reading ? *reading : reading.error().text));
    m_edit->setAccessibleDescription(m_reading->text());
}

ReadField *createTimeOfDayField(const QString &name, TimeOfDay time)
{
    return new ReadField(name, time.toText(), [](const QString &text) -> Result<QString> {
        const Result<TimeOfDay> read = parseTimeOfDay(text);
        if (!read)
            return read.error();
        // Both clocks, so that a morning that was meant as an evening stands out.
        return QString("%1, %2").arg(
            read->toText(), read->isEndOfDay() ? Text::tr("the end of the day")
                                               : QLocale::c().toString(read->toTime(), "h:mm ap"));
    });
}

DateField::DateField(const QString &name, QDate date, const QString &whenEmpty)
    : ReadField(name, date.toString(Qt::ISODate), std::bind_front(readDate, whenEmpty)),
      m_mayBeEmpty(!whenEmpty.isEmpty())
{
    QAction *pick = edit().addAction(icon("calendar"), QLineEdit::TrailingPosition);
    pick->setToolTip(tr("Pick from a calendar (Alt+Down)"));
    pick->setShortcut(Qt::ALT | Qt::Key_Down);
    pick->setShortcutContext(Qt::WidgetShortcut);
    connect(pick, &QAction::triggered, this, &DateField::showCalendar);
}

Result<QDate> DateField::date() const
{
    if (text().isEmpty())
        return m_mayBeEmpty ? Result<QDate>() : Error{tr("A date is needed.")};
    return parseDate(text());
}

void DateField::showCalendar()
{
    auto *menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    auto *calendar = new QCalendarWidget;
    calendar->setVerticalHeaderFormat(QCalendarWidget::NoVerticalHeader);
    if (const Result<QDate> typed = parseDate(text()))
        calendar->setSelectedDate(*typed);
    const auto take = [this, menu](QDate picked) {
        edit().setText(picked.toString(Qt::ISODate));
        menu->close();
    };
    connect(calendar, &QCalendarWidget::clicked, this, take);
    connect(calendar, &QCalendarWidget::activated, this, take);
    auto *holder = new QWidgetAction(menu);
    holder->setDefaultWidget(calendar);
    menu->addAction(holder);
    menu->popup(edit().mapToGlobal(edit().rect().bottomLeft()));
    calendar->setFocus();
}

DurationEdit::DurationEdit(const QString &text) : QLineEdit(text)
{
    connect(this, &QLineEdit::textChanged, this, &DurationEdit::read);
    read();
}

void DurationEdit::read()
{
    const std::optional<std::chrono::milliseconds> time = parseFineTime(text());
    const QString reading = time ? formatFineTime(*time) : QString();
    setAccessibleDescription(text().trimmed() == reading ? QString()
                             : time                      ? "= " + reading
                                                         : tr("not a time"));
    setTextMargins(0, 0, fontMetrics().horizontalAdvance(accessibleDescription()), 0);
}

void DurationEdit::paintEvent(QPaintEvent *event)
{
    QLineEdit::paintEvent(event);
    QPainter painter(this);
    const Theme theme(palette());
    paintElided(painter, rect().adjusted(0, 0, -6, 0), accessibleDescription(), font(),
                parseFineTime(text()) ? theme.muted : theme.failed, Qt::AlignRight);
}

} // namespace rackpanel::ui
