#include <diffquant/base/Error.h>
#include <diffquant/base/Limits.h>
#include <diffquant/base/Numbers.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/text/Encoding.h>
#include <diffquant/io/text/Xml.h>
#include <diffquant/stats/Matrix.h>

#include <xercesc/sax/InputSource.hpp>
#include <xercesc/sax/Locator.hpp>
#include <xercesc/sax2/Attributes.hpp>
#include <xercesc/sax2/DefaultHandler.hpp>
#include <xercesc/sax2/SAX2XMLReader.hpp>
#include <xercesc/sax2/XMLReaderFactory.hpp>
#include <xercesc/util/BinInputStream.hpp>

#include <algorithm>
#include <memory>
#include <xercesc/util/OutOfMemoryException.hpp>

namespace DiffQuant
{
  namespace
  {
    using Read = std::function<std::size_t(std::span<char>)>;

    std::u16string_view localName(std::u16string_view name)
    {
      return name.substr(name.find(u':') + 1);
    }

    class Handler : public xercesc::DefaultHandler, public XmlElement
    {
    public:
      Handler(const std::string& source, const XmlEvents& events) : source_(source), events_(events) {}

      [[nodiscard]] std::u16string_view name() const override { return name_; }
      [[nodiscard]] std::string place() const override
      {
        return fmt::format("{}, line {}", source_, locator_ == nullptr ? 1 : locator_->getLineNumber());
      }

      [[nodiscard]] std::u16string_view operator[](std::u16string_view attribute) const override
      {
        for (XMLSize_t i = 0, count = attributes_->getLength(); i < count; ++i)
          if (localName(attributes_->getQName(i)) == attribute) return attributes_->getValue(i);
        return {};
      }

      void setDocumentLocator(const xercesc::Locator* const locator) override { locator_ = locator; }

      void startElement(const XMLCh* /*uri*/, const XMLCh* /*local*/, const XMLCh* const qualified,
                        const xercesc::Attributes& attributes) override
      {
        if (++depth_ > Limits::nesting)
          throw Error(Fault::FileCorrupt, "{}: the XML nests deeper than the limit of {} levels. Check that this is the right file.",
                      place(), Limits::nesting);
        started_ = true;
        bytes_in_token_ = 0;
        name_ = localName(qualified);
        attributes_ = &attributes;
        events_.start(*this);
      }

      void endElement(const XMLCh* /*uri*/, const XMLCh* /*local*/, const XMLCh* const qualified) override
      {
        --depth_;
        if (events_.end) events_.end(localName(qualified));
      }

      void characters(const XMLCh* const text, const XMLSize_t size) override
      {
        if (events_.characters) events_.characters({text, size});
      }

      void fatalError(const xercesc::SAXParseException& error) override
      {
        rethrowReadFailure();
        throw Error(Fault::FileCorrupt,
                    "{}, line {}: the XML is damaged or truncated ({}). Copy the file again, or rerun the step that wrote it.", source_,
                    error.getLineNumber(), toUtf8(error.getMessage()));
      }

      /// Xerces leaks if its stream throws, so a failure ends the stream and is thrown afterwards.
      std::size_t supply(const Read& read, std::span<char> buffer)
      {
        try
        {
          const std::size_t count = read_failure_ ? 0 : read(buffer);
          inspect_({buffer.data(), count});
          return count;
        }
        catch (const Error&)
        {
          read_failure_ = std::current_exception();
          return 0;
        }
      }

      void rethrowReadFailure() const
      {
        if (read_failure_) std::rethrow_exception(read_failure_);
      }

    private:
      /// Sees the bytes before the parser does. The scanner in use passes over a DTD in silence, and buffers a tag of any length.
      void inspect_(std::string_view bytes)
      {
        bytes_in_token_ += bytes.size();
        if (bytes_in_token_ > Limits::line_bytes)
          throw Error(Fault::FileCorrupt, "{}: an XML element is longer than the limit of 64 MiB. Check that this is the right file.",
                      place());
        if (started_) return;
        prolog_.erase(0, prolog_.size() - std::min<std::size_t>(prolog_.size(), 16));
        std::ranges::copy_if(bytes, std::back_inserter(prolog_), [](char c) { return c != '\0'; });
        if (prolog_.find("<!DOCTYPE") != std::string::npos || prolog_.find("<!ENTITY") != std::string::npos)
          throw Error(Fault::FileCorrupt,
                      "{} has a DTD or entity declaration, which DiffQuant refuses and OpenMS never writes. Delete the <!DOCTYPE> part.",
                      source_);
      }

      std::exception_ptr read_failure_;
      const std::string& source_;
      const XmlEvents& events_;
      const xercesc::Locator* locator_ = nullptr;
      const xercesc::Attributes* attributes_ = nullptr;
      std::u16string_view name_;
      std::string prolog_;
      std::size_t bytes_in_token_ = 0;
      int depth_ = 0;
      bool started_ = false;
    };

    class Stream : public xercesc::BinInputStream
    {
    public:
      Stream(const Read& read, Handler& handler) : read_(read), handler_(handler) {}

      [[nodiscard]] XMLFilePos curPos() const override { return position_; }
      [[nodiscard]] const XMLCh* getContentType() const override { return nullptr; }

      XMLSize_t readBytes(XMLByte* const buffer, const XMLSize_t size) override
      {
        char* bytes = reinterpret_cast<char*>(buffer);
        const std::size_t count = handler_.supply(read_, {bytes, size});
        position_ += count;
        return count;
      }

    private:
      const Read& read_;
      Handler& handler_;
      XMLFilePos position_ = 0;
    };

    class Source : public xercesc::InputSource
    {
    public:
      Source(const Read& read, Handler& handler) : InputSource("input"), read_(read), handler_(handler) {}
      [[nodiscard]] xercesc::BinInputStream* makeStream() const override { return new Stream(read_, handler_); }

    private:
      const Read& read_;
      Handler& handler_;
    };
  }

  std::string XmlElement::text(std::u16string_view attribute) const
  {
    return toUtf8((*this)[attribute]);
  }

  double XmlElement::number(std::u16string_view attribute) const
  {
    const std::string written = text(attribute);
    double value = missing;
    if (written.empty() || parseNumber(trim(written), value)) return value;
    throw Error(Fault::FileCorrupt, "{}: {}=\"{:.100}\" is not a number. Correct it, or rerun the step that wrote the file.", place(),
                toUtf8(attribute), written);
  }

  void parseXml(const std::string& source, const Read& read, const XmlEvents& events)
  {
    [[maybe_unused]] static const bool ready = (xercesc::XMLPlatformUtils::Initialize(), true);
    Handler handler(source, events);
    const std::unique_ptr<xercesc::SAX2XMLReader> parser(xercesc::XMLReaderFactory::createXMLReader());
    // This scanner checks only that the XML is well formed: it is the fastest, and can load nothing from elsewhere.
    parser->setProperty(xercesc::XMLUni::fgXercesScannerName, const_cast<XMLCh*>(xercesc::XMLUni::fgWFXMLScanner));
    parser->setFeature(xercesc::XMLUni::fgSAX2CoreNameSpaces, false);
    parser->setContentHandler(&handler);
    parser->setErrorHandler(&handler);
    try
    {
      parser->parse(Source(read, handler));
      handler.rethrowReadFailure();
    }
    catch (const xercesc::OutOfMemoryException&)
    {
      throw std::bad_alloc();
    }
    catch (const xercesc::XMLException& error)
    {
      handler.rethrowReadFailure();
      throw Error(Fault::FileCorrupt, "{}: the XML cannot be read ({}). Copy the file again, or rerun the step that wrote it.", source,
                  toUtf8(error.getMessage()));
    }
  }
}
