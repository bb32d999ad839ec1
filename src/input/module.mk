libkmpgrep_a_SOURCES += \
	src/input/archive/archive.c \
	src/input/archive/archive.h \
	src/input/archive/content.c \
	src/input/archive/content.h \
	src/input/archive/extent.c \
	src/input/archive/extent.h \
	src/input/archive/feed.c \
	src/input/archive/feed.h \
	src/input/archive/libarchive.c \
	src/input/archive/libarchive.h \
	src/input/archive/links.c \
	src/input/archive/links.h \
	src/input/archive/member.c \
	src/input/archive/member.h \
	src/input/archive/parcel.c \
	src/input/archive/parcel.h \
	src/input/archive/peek.c \
	src/input/archive/peek.h \
	src/input/archive/recognise.c \
	src/input/archive/recognise.h \
	src/input/archive/unpacker.c \
	src/input/archive/unpacker.h \
	src/input/archive/unpacker_absent.c \
	src/input/archive/zip.h \
	src/input/archive/zip_directory.c \
	src/input/archive/zip_member.c \
	src/input/closer.c \
	src/input/closer.h \
	src/input/decode/block_job.c \
	src/input/decode/block_job.h \
	src/input/decode/character.c \
	src/input/decode/character.h \
	src/input/decode/codec.c \
	src/input/decode/codec.h \
	src/input/decode/codecs/bzip2.c \
	src/input/decode/codecs/isal.c \
	src/input/decode/codecs/liblzma.h \
	src/input/decode/codecs/lz4.c \
	src/input/decode/codecs/lz4_legacy.c \
	src/input/decode/codecs/lzma.c \
	src/input/decode/codecs/xz.c \
	src/input/decode/codecs/zlib.c \
	src/input/decode/codecs/zstd.c \
	src/input/decode/conversion.h \
	src/input/decode/converter.c \
	src/input/decode/converter.h \
	src/input/decode/dealer.c \
	src/input/decode/dealer.h \
	src/input/decode/decode.c \
	src/input/decode/decode.h \
	src/input/decode/decompressor.c \
	src/input/decode/decompressor.h \
	src/input/decode/encoding.c \
	src/input/decode/encoding.h \
	src/input/decode/encoding_name.c \
	src/input/decode/encoding_name.h \
	src/input/decode/escapes.c \
	src/input/decode/escapes.h \
	src/input/decode/extent.c \
	src/input/decode/extent.h \
	src/input/decode/fields.h \
	src/input/decode/format.c \
	src/input/decode/format.h \
	src/input/decode/hint.c \
	src/input/decode/intake.c \
	src/input/decode/intake.h \
	src/input/decode/lzma_header.c \
	src/input/decode/lzma_header.h \
	src/input/decode/offset_map.c \
	src/input/decode/offset_map.h \
	src/input/decode/relay.c \
	src/input/decode/relay.h \
	src/input/decode/shifting.c \
	src/input/decode/shifting.h \
	src/input/decode/sniff.h \
	src/input/decode/transcoder.c \
	src/input/decode/transcoder.h \
	src/input/decode/unicode.c \
	src/input/decode/unicode.h \
	src/input/input.c \
	src/input/input.h \
	src/input/mapping.c \
	src/input/mapping.h \
	src/input/range.c \
	src/input/reader.c \
	src/input/reader.h \
	src/input/sample.c \
	src/input/sample.h \
	src/input/source.c \
	src/input/source.h
libkmpgrep_a_SOURCES +=
    src / input / archive / archive.c src / input / archive / archive.h src / input / archive /
    content.c src / input / archive / content.h src / input / archive / extent.c src / input /
    archive / extent.h src / input / archive / feed.c src / input / archive / feed.h src / input /
    archive / libarchive.c src / input / archive / libarchive.h src / input / archive /
    links.c src / input / archive / links.h src / input / archive / member.c src / input / archive /
    member.h src / input / archive / parcel.c src / input / archive / parcel.h src / input /
    archive / peek.c src / input / archive / peek.h src / input / archive / recognise.c src /
    input / archive / recognise.h src / input / archive / unpacker.c src / input / archive /
    unpacker.h src / input / archive / unpacker_absent.c src / input / archive / zip.h src / input /
    archive / zip_directory.c src / input / archive / zip_member.c src / input / closer.c src /
    input / closer.h src / input / decode / block_job.c src / input / decode / block_job.h src /
    input / decode / bzip2 / bit_reader.h src / input / decode / bzip2 / bzip2.c src / input /
    decode / bzip2 / huffman.c src / input / decode / bzip2 / huffman.h src / input / decode /
    bzip2 / markers.h src / input / decode / bzip2 / randomised.c src / input / decode / bzip2 /
    randomised.h src / input / decode / bzip2 / runs.c src / input / decode / bzip2 / runs.h src /
    input / decode / bzip2 / symbols.c src / input / decode / bzip2 / symbols.h src / input /
    decode / bzip2 / unsort.c src / input / decode / bzip2 / unsort.h src / input / decode /
    codec.c src / input / decode / codec.h src / input / decode / codecs / isal.c src / input /
    decode / codecs / liblzma.h src / input / decode / codecs / lz4.c src / input / decode /
    codecs / lz4_legacy.c src / input / decode / codecs / lzma.c src / input / decode / codecs /
    xz.c src / input / decode / codecs / zlib.c src / input / decode / codecs / zstd.c src / input /
    decode / conversion.h src / input / decode / dealer.c src / input / decode / dealer.h src /
    input / decode / decode.c src / input / decode / decode.h src / input / decode /
    decompressor.c src / input / decode / decompressor.h src / input / decode / encoding.c src /
    input / decode / encoding.h src / input / decode / escapes.c src / input / decode /
    escapes.h src / input / decode / extent.c src / input / decode / extent.h src / input / decode /
    fields.h src / input / decode / format.c src / input / decode / format.h src / input / decode /
    hint.c src / input / decode / intake.c src / input / decode / intake.h src / input / decode /
    lzma_header.c src / input / decode / lzma_header.h src / input / decode / offset_map.c src /
    input / decode / offset_map.h src / input / decode / relay.c src / input / decode /
    relay.h src / input / decode / sniff.h src / input / decode / transcoder.c src / input /
    decode / transcoder.h src / input / decode / unicode.c src / input / decode / unicode.h src /
    input / input.c src / input / input.h src / input / mapping.c src / input / mapping.h src /
    input / range.c src / input / reader.c src / input / reader.h src / input / source.c src /
    input / source.h
