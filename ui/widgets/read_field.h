#pragma once

#include "core/base/calendar_text.h"

#include <QLineEdit>

#include <functional>

/// Fields that take free text through the same readers as the files. Qt's spin boxes and date
/// editors will not do: they drop the keys that they do not expect, and keep some other value.
namespace rackpanel::ui {

class PlainLabel;

/// A line of text, with what has been understood of it beside it.
class ReadField : public QWidget
{
    Q_OBJECT

public:
    /// Gives the text to show beside the field.
    using Reader = std::function<Result<QString>(const QString &)>;

    /// `name` is the object name of the line edit. That of the label is `name` and "Reading".
    ReadField(const QString &name, const QString &text, Reader reader);

    QLineEdit &edit() const { return *m_edit; }
    /// Trimmed.
    QString text() const { return m_edit->text().trimmed(); }
    /// Reads the text again, for a reader whose answer depends on something else.
    void refresh();

private:
    QLineEdit *m_edit;
    PlainLabel *m_reading;
    Reader m_reader;
};

ReadField *createTimeOfDayField(const QString &name, TimeOfDay time);

/// A date, which can also be picked from a calendar.
class DateField : public ReadField
{
    Q_OBJECT

public:
    /// `whenEmpty` says what no date means. Without it, a date is needed.
    DateField(const QString &name, QDate date, const QString &whenEmpty = {});

    /// An invalid date if the field may be empty, and is.
    Result<QDate> date() const;

private:
    void showCalendar();

    bool m_mayBeEmpty;
};

/// A duration, for where there is little room. What has been understood is shown inside the field,
/// unless it is just what was typed.
class DurationEdit : public QLineEdit
{
    Q_OBJECT

public:
    explicit DurationEdit(const QString &text = {});

protected:
    void paintEvent(QPaintEvent *event) override;

private:
    void read();
};

} // namespace rackpanel::ui
